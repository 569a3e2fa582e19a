package io.mipmill.job.storage;

import static java.util.Map.entry;

import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The HTTP headers that an object is served with. */
record ObjectHeaders(String contentType, @Nullable String cacheControl) {
  /** Where the user's value travels among the Hadoop settings. */
  static final String CACHE_CONTROL = "mipmill.cache-control";

  // No charset: servers built on Jetty respell it, and then refuse the signature.
  private static final Map<String, String> TYPES =
      Map.ofEntries(
          entry("jpg", "image/jpeg"),
          entry("jpeg", "image/jpeg"),
          entry("png", "image/png"),
          entry("webp", "image/webp"),
          entry("avif", "image/avif"),
          entry("heic", "image/heic"),
          entry("gif", "image/gif"),
          entry("bmp", "image/bmp"),
          entry("tif", "image/tiff"),
          entry("tiff", "image/tiff"),
          entry("jp2", "image/jp2"),
          entry("ktx2", "image/ktx2"),
          entry("dds", "image/vnd.ms-dds"),
          entry("html", "text/html"),
          entry("txt", "text/plain"),
          entry("csv", "text/csv"),
          entry("css", "text/css"),
          entry("js", "text/javascript"),
          entry("json", "application/json"),
          entry("jsonl", "application/jsonl"),
          entry("xml", "application/xml"),
          entry("dzi", "application/xml"),
          entry("tar", "application/x-tar"),
          entry("zip", "application/zip"),
          entry("parquet", "application/vnd.apache.parquet"));

  /** A run's own files change every night, so no cache is told to keep them. */
  static ObjectHeaders of(String key, @Nullable String cacheControl) {
    String extension = key.substring(key.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    return new ObjectHeaders(
        TYPES.getOrDefault(extension, "application/octet-stream"),
        isBookkeeping(key) ? null : cacheControl);
  }

  private static boolean isBookkeeping(String key) {
    return ("/" + key).contains("/" + Location.BOOKKEEPING + "/");
  }
}
