package io.mipmill.job.source;

import io.mipmill.core.result.Reason;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns names that come from inside a file into paths that stay in the output folder. */
public final class Names {
  private static final Pattern URI =
      Pattern.compile(
          "(?s)[a-zA-Z][a-zA-Z0-9+.-]+:"
              + "(?://(?:[^/]*:[^/]*@)?(?<host>[^/]+?)(?::\\d+)?)?/+(?<path>.*)");
  private static final Pattern WINDOWS_ESCAPE =
      Pattern.compile("^\\\\|^[a-zA-Z]:[\\\\/]|(^|[\\\\/])\\.\\.\\\\|\\\\\\.\\.(/|$)");

  private Names() {}

  /** Returns the item for a name below a prefix, or one that fails as an unsafe path. */
  public static Item item(Item container, String prefix, String name, Body body) {
    Optional<String> path = normalize(name);
    if (path.isPresent()) {
      return container.as(prefix + path.get(), body);
    }
    String message = "The name '" + name + "' in " + container.uri() + " is not a relative path";
    return container.as(
        prefix + name,
        body instanceof Body.Ignored
            ? body
            : new Body.Refused(Reason.UNSAFE_PATH, message + " that stays inside its folder."));
  }

  static boolean isUri(String name) {
    return URI.matcher(name).matches();
  }

  /**
   * Returns a URI's host and path as a relative path, and anything else as it is. A password must
   * not be shown, and HDFS cannot hold the colon of a port, so both are left out.
   */
  public static String withoutScheme(String name) {
    Matcher uri = URI.matcher(name);
    if (!uri.matches()) {
      return name;
    }
    return (uri.group("host") == null ? "" : uri.group("host") + "/") + uri.group("path");
  }

  /** Returns the name without empty and dot parts, unless it leads outside or nowhere. */
  public static Optional<String> normalize(String name) {
    if (name.startsWith("/") || name.indexOf('\0') >= 0 || WINDOWS_ESCAPE.matcher(name).find()) {
      return Optional.empty();
    }
    Deque<String> parts = new ArrayDeque<>();
    for (String part : name.split("/", -1)) {
      if (part.equals("..")) {
        if (parts.pollLast() == null) {
          return Optional.empty();
        }
      } else if (!part.isEmpty() && !part.equals(".")) {
        parts.add(part);
      }
    }
    return parts.isEmpty() ? Optional.empty() : Optional.of(String.join("/", parts));
  }

  static String lastPart(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
