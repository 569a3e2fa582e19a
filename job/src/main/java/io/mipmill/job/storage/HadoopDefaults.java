package io.mipmill.job.storage;

import static java.util.Map.entry;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.slf4j.LoggerFactory;

/** The Hadoop settings that mipmill chooses differently, unless the user has set them. */
final class HadoopDefaults {
  private static final Map<String, String> DEFAULTS =
      Map.ofEntries(
          // S3A multiplies its own retries by the SDK's, and waits on a dead store for many
          // minutes. These cover a hiccup; Retries decides how long to go on.
          entry("fs.s3a.attempts.maximum", "0"),
          entry("fs.s3a.retry.limit", "3"),
          entry("fs.s3a.retry.interval", "200ms"),
          entry("fs.s3a.retry.throttle.limit", "6"),
          entry("fs.s3a.retry.throttle.interval", "100ms"),
          entry("fs.s3a.connection.establish.timeout", "15000"),
          entry("fs.s3a.connection.timeout", "15000"),
          // The default since Hadoop 3.4. Before, each PUT was followed by a DELETE.
          entry("fs.s3a.directory.marker.retention", "keep"),
          // Hadoop 3.5's default stream sends a HEAD before each GET.
          entry("fs.s3a.input.stream.type", "classic"),
          // Asking for leave to send a picture costs a round trip, as much as sending it.
          entry("fs.s3a.connection.expect.continue", "false"),
          // Each of a task's uploads would take 32 MB of buffers, and a request more.
          entry("fs.gs.outputstream.buffer.size", "0"),
          entry("fs.gs.outputstream.direct.upload.enable", "true"),
          // These two would keep asking a dead store for several minutes.
          entry("fs.gs.http.max.retry", "3"),
          entry("fs.azure.io.retry.max.retries", "3"),
          entry("fs.azure.io.retry.min.backoff.interval", "200"),
          entry("fs.azure.io.retry.backoff.interval", "500"),
          // HDFS would try a dead name node for a quarter of an hour, and a mute one for ever.
          entry("ipc.client.connect.max.retries", "2"),
          entry("ipc.client.connect.max.retries.on.timeouts", "1"),
          entry("ipc.client.connect.timeout", "10000"),
          entry("ipc.client.rpc-timeout.ms", "40000"),
          entry("dfs.client.failover.max.attempts", "7"),
          entry("dfs.client.retry.window.base", "500"),
          // Closing a small file often has to wait for the block report; 400 ms is far too long.
          entry("dfs.client.block.write.locateFollowingBlock.initial.delay.ms", "10"),
          entry("dfs.client.block.write.locateFollowingBlock.retries", "11"));

  private static final Pattern AUDIT = Pattern.compile("^fs[.]s3a[.](bucket[.].*[.])?audit[.]");

  private HadoopDefaults() {}

  /** Every setting of the configuration, with ours in place of Hadoop's own defaults. */
  static Map<String, String> applyTo(Configuration configuration) {
    var settings = new HashMap<String, String>();
    configuration.forEach(setting -> settings.put(setting.getKey(), setting.getValue()));
    // Hadoop 3.5 has defaults for a gs connector of its own, which Google's cannot even parse.
    String gs = settings.getOrDefault("fs.gs.impl", "");
    if (!gs.startsWith("org.apache.hadoop.") || configuration.getClassByNameOrNull(gs) == null) {
      settings
          .keySet()
          .removeIf(key -> key.startsWith("fs.gs.") && !isSetByUser(configuration, key));
    }
    DEFAULTS.forEach(
        (key, value) -> {
          if (!isSetByUser(configuration, key)) {
            settings.put(key, value);
          }
        });
    // Auditing describes each request in a header, at a cost in CPU. Whoever set it up keeps it.
    if (settings.keySet().stream()
        .noneMatch(key -> AUDIT.matcher(key).find() && isSetByUser(configuration, key))) {
      settings.put("fs.s3a.audit.enabled", "false");
    }
    settings.keySet().stream()
        .filter(key -> S3Endpoint.rulesOut(key) && isSetByUser(configuration, key))
        .findFirst()
        .ifPresent(
            key -> {
              LoggerFactory.getLogger(HadoopDefaults.class)
                  .info("S3A makes all requests to S3, since {} is set", key);
              settings.put(S3Endpoint.ENABLED, "false");
            });
    return settings;
  }

  private static boolean isSetByUser(Configuration configuration, String key) {
    String[] sources = configuration.getPropertySources(key);
    return configuration.getRaw(key) != null
        && (sources == null || sources.length == 0 || !sources[0].endsWith("-default.xml"));
  }
}
