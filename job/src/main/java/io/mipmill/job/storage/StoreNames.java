package io.mipmill.job.storage;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gives each store one name, of the many that its URIs may use. */
record StoreNames(Map<String, String> settings) {
  private static final Pattern HOST_AND_PORT = Pattern.compile("(?:.*@)?(.*?)\\.?(?::(\\d*))?");
  private static final Pattern NAME_NODE =
      Pattern.compile("dfs\\.namenode\\.(?:rpc|servicerpc|https?)-address\\.([^.]+).*");
  private static final String HDFS_PORT = "8020";

  Location canonical(Location location) {
    int slashes = location.root().indexOf("//");
    if (slashes < 0) {
      return location;
    }
    String authority = location.root().substring(slashes + 2).toLowerCase(Locale.ROOT);
    String path = location.path();
    return switch (location.scheme()) {
      case "s3", "s3n", "s3a" -> new Location("s3a://" + authority.replaceFirst(".*@", ""), path);
      case "abfs", "abfss", "wasb", "wasbs" ->
          new Location(
              "abfs://"
                  + authority.replaceFirst("\\.blob\\.", ".dfs.").replaceFirst(":(80|443)$", ""),
              path);
      case "hdfs", "webhdfs", "swebhdfs" ->
          new Location(
              "hdfs://" + nameService(authority),
              // The same files, seen without decryption.
              path.replaceFirst("^/\\.reserved/raw(/|$)", "/"));
      default -> new Location(location.scheme() + "://" + authority, path);
    };
  }

  /** The name service that this is, or is a name node of; else the name node's address. */
  private String nameService(String authority) {
    var nameNodes = new TreeMap<String, String>();
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      Matcher key = NAME_NODE.matcher(setting.getKey());
      if (key.matches()) {
        nameNodes.put(setting.getValue().strip(), key.group(1).toLowerCase(Locale.ROOT));
      }
    }
    String withoutPort = authority.replaceFirst(":\\d*$", "");
    if (nameNodes.containsValue(withoutPort)) {
      return withoutPort;
    }
    String address = address(authority);
    return nameNodes.entrySet().stream()
        .filter(node -> address(node.getKey()).equals(address))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(address);
  }

  private static String address(String authority) {
    Matcher parts = HOST_AND_PORT.matcher(authority.toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      return authority;
    }
    String port = parts.group(2) == null || parts.group(2).isEmpty() ? HDFS_PORT : parts.group(2);
    return lookUp(parts.group(1)) + ":" + port;
  }

  @SuppressWarnings("AddressSelection") // Hadoop connects to this one.
  private static String lookUp(String host) {
    try {
      InetAddress address = InetAddress.getByName(host);
      return address.isAnyLocalAddress() ? "127.0.0.1" : address.getHostAddress();
    } catch (UnknownHostException e) {
      return host;
    }
  }
}
