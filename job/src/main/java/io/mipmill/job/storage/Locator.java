package io.mipmill.job.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.security.UserGroupInformation;

/** Turns a path or URI, as a user types it, into a location. */
final class Locator {
  private static final Pattern URI =
      Pattern.compile("([a-zA-Z][a-zA-Z0-9+.-]*):(?=/)(?://([^/]*))?(.*)", Pattern.DOTALL);
  private static final Pattern NEEDS_HOST =
      Pattern.compile("(s?web)?hdfs|s3[an]?|gs|abfss?|wasbs?");

  private final Configuration configuration;

  Locator(Configuration configuration) {
    this.configuration = configuration;
  }

  Location locate(String text) throws IOException {
    if (text.isEmpty()) {
      throw new StoreFault("A path is empty. Give a file, a folder or a URI.");
    }
    if (Secrets.hasPassword(text)) {
      throw new StoreFault(
          Secrets.redact(text)
              + " holds a password, which would end up in logs. Take it out and set the store's"
              + " credentials in Hadoop's configuration or the environment.");
    }
    java.net.URI standard = FileSystem.getDefaultUri(configuration);
    Matcher uri = URI.matcher(text);
    boolean isUri = uri.matches();
    String scheme = isUri ? uri.group(1).toLowerCase(Locale.ROOT) : standard.getScheme();
    String authority = isUri && uri.group(2) != null ? uri.group(2) : "";
    String path = isUri ? uri.group(3) : text;
    if (scheme.equals("file")) {
      return isUri ? fileUri(text, authority, path) : local(path);
    }
    requireDriver(scheme, text);
    if (authority.isEmpty() && scheme.equals(standard.getScheme())) {
      authority = standard.getAuthority() == null ? "" : standard.getAuthority();
    }
    if (authority.isEmpty() && NEEDS_HOST.matcher(scheme).matches()) {
      throw new StoreFault(
          "%s names no host or bucket, and fs.defaultFS gives none. Write %s://%s%s."
              .formatted(
                  Secrets.redact(text),
                  scheme,
                  scheme.endsWith("hdfs") ? "HOST:PORT" : "BUCKET",
                  normalize(path)));
    }
    if (!isUri && !path.startsWith("/")) {
      path = "/user/" + UserGroupInformation.getCurrentUser().getShortUserName() + "/" + path;
    }
    return new Location(scheme + (authority.isEmpty() ? ":" : "://" + authority), normalize(path));
  }

  /** Programs escape a file URI and Hadoop does not, so the path as typed wins if it exists. */
  private static Location fileUri(String text, String host, String path) throws IOException {
    if (!host.isEmpty() && !host.equalsIgnoreCase("localhost")) {
      throw new StoreFault(
          Secrets.redact(text) + " names a host. Write a local path as file:///folder/name.");
    }
    Location typed = local("/" + path);
    return !path.contains("%") || Files.exists(LocalNames.toPath(typed))
        ? typed
        : local("/" + LocalNames.unescape(path));
  }

  private static Location local(String path) throws IOException {
    if (path.indexOf('\0') >= 0) {
      throw new StoreFault("A path holds a NUL character, which no file name can.");
    }
    String absolute = path.startsWith("/") ? path : workingFolder().path() + "/" + path;
    // After a symbolic link, ".." is the parent of the link's target.
    int lastUp = (absolute + "/").lastIndexOf("/../") + "/..".length();
    if (lastUp >= "/..".length()) {
      Path start = LocalNames.toPath(new Location(Location.LOCAL, absolute.substring(0, lastUp)));
      if (Files.exists(start)) {
        absolute = LocalNames.toLocation(start.toRealPath()).path() + absolute.substring(lastUp);
      }
    }
    return new Location(Location.LOCAL, normalize(absolute));
  }

  /** The JVM's own idea of it has lost any character that the locale cannot spell. */
  private static Location workingFolder() throws IOException {
    Path exact = Path.of("/proc/self/cwd");
    return LocalNames.toLocation((Files.exists(exact) ? exact : Path.of("")).toRealPath());
  }

  private static String normalize(String path) {
    Deque<String> names = new ArrayDeque<>();
    for (String name : path.split("/", -1)) {
      if (name.equals("..")) {
        names.pollLast();
      } else if (!name.isEmpty() && !name.equals(".")) {
        names.add(name);
      }
    }
    return "/" + String.join("/", names);
  }

  private void requireDriver(String scheme, String text) throws StoreFault {
    String problem = "Cannot use " + Secrets.redact(text) + ": ";
    if (scheme.equals("http") || scheme.equals("https")) {
      throw new StoreFault(
          problem + "the scheme '" + scheme + "' is no file system. Download the files first.");
    }
    try {
      FileSystem.getFileSystemClass(scheme, configuration);
    } catch (IOException | RuntimeException | LinkageError e) {
      String remedy =
          switch (scheme) {
            case "s3", "s3n" -> "Write s3a:// instead.";
            case "s3a" -> "Add hadoop-aws, in your Hadoop's version, with --packages or --jars.";
            default ->
                "Use a local path, hdfs:// or s3a://, or add that scheme's Hadoop connector.";
          };
      throw new StoreFault(problem + "no file system has the scheme '" + scheme + "'. " + remedy);
    }
  }
}
