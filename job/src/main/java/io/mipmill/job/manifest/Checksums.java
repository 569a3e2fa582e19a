package io.mipmill.job.manifest;

import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Storage;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.codec.digest.DigestUtils;

/** The checksum that the manifest keeps of a picture. */
public final class Checksums {
  private Checksums() {}

  /** Reads a file, and returns its SHA-256 in hexadecimal. */
  public static String of(Storage storage, Entry file) throws IOException {
    try (InputStream in = storage.open(file)) {
      return DigestUtils.sha256Hex(in);
    }
  }
}
