package io.mipmill.job.operations;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;

/** YARN and HDFS on loopback, for as long as a command runs. {@code .ci/check-yarn} uses it. */
public final class YarnCluster {
  private static final Map<String, String> SETTINGS =
      Map.of(
          "yarn.scheduler.capacity.root.queues", "default",
          "yarn.scheduler.capacity.root.default.capacity", "100",
          "yarn.scheduler.capacity.maximum-am-resource-percent", "1",
          "yarn.minicluster.yarn.nodemanager.resource.memory-mb", "8192",
          "yarn.nodemanager.disk-health-checker.enable", "false",
          "yarn.nodemanager.vmem-check-enabled", "false",
          "yarn.resourcemanager.nodemanagers.heartbeat-interval-ms", "200",
          "yarn.resourcemanager.bind-host", "127.0.0.1",
          "yarn.nodemanager.bind-host", "127.0.0.1");

  private YarnCluster() {}

  /** Takes a folder to work in, then the command, which finds the cluster by HADOOP_CONF_DIR. */
  public static void main(String[] args) throws IOException, InterruptedException {
    // The servers' threads would keep this JVM alive after a failed start.
    Thread.currentThread()
        .setUncaughtExceptionHandler(
            (thread, fault) -> {
              fault.printStackTrace();
              System.exit(1);
            });
    Path folder = Path.of(args[0]);
    System.setProperty("test.build.data", folder.resolve("yarn").toString());
    Configuration settings = new YarnConfiguration();
    SETTINGS.forEach(settings::set);
    int exitCode;
    try (MiniDFSCluster hdfs =
            new MiniDFSCluster.Builder(settings, folder.resolve("hdfs").toFile()).build();
        MiniYARNCluster yarn = new MiniYARNCluster("yarn", 1, 1, 1)) {
      hdfs.waitActive();
      yarn.init(settings);
      yarn.start();
      Path conf = Files.createDirectory(folder.resolve("conf"));
      try (Writer file = Files.newBufferedWriter(conf.resolve("core-site.xml"))) {
        forClients(yarn.getConfig()).writeXml(file);
      }
      Files.copy(conf.resolve("core-site.xml"), conf.resolve("yarn-site.xml"));
      var command = new ProcessBuilder(Arrays.copyOfRange(args, 1, args.length)).inheritIO();
      command.environment().put("HADOOP_CONF_DIR", conf.toString());
      exitCode = command.start().waitFor();
    }
    System.exit(exitCode);
  }

  /** Only the addresses, since a client of another Hadoop version has other defaults. */
  private static Configuration forClients(Configuration cluster) {
    Configuration client = new Configuration(false);
    client.set("fs.defaultFS", cluster.get("fs.defaultFS"));
    client.set("dfs.replication", "1");
    cluster.getValByRegex("^yarn\\.resourcemanager\\..*address$").forEach(client::set);
    return client;
  }
}
