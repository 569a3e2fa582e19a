package io.mipmill.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/** The Spark on the launcher's class path: quiet, without a UI, and on all cores by default. */
final class EmbeddedSpark implements SparkStarter {
  private static final String LOOPBACK = "127.0.0.1";
  private static final Pattern IN_PROCESS =
      Pattern.compile("local(\\[(\\*|[1-9]\\d*)(\\s*,\\s*\\d+)?])?");
  private static final Pattern LOCAL_CLUSTER =
      Pattern.compile("local-cluster\\[\\s*\\d+\\s*,\\s*\\d+\\s*,\\s*\\d+\\s*]");
  private static final Pattern STANDALONE = Pattern.compile("spark://.+:\\d+");
  private static final Pattern ON_THIS_MACHINE =
      Pattern.compile("local.*|spark://(localhost|127\\.0\\.0\\.1):\\d+");

  private static final Map<String, String> DEFAULTS =
      Map.of(
          "spark.app.name", "mipmill",
          "spark.ui.enabled", "false",
          "spark.ui.showConsoleProgress", "false");

  @Override
  public SparkSession start(Arguments arguments) {
    Map<String, String> settings = new HashMap<>(DEFAULTS);
    settings.putAll(arguments.sparkSettings());
    String master = masterOf(arguments);
    settings.put("spark.master", master);
    if (arguments.isSet(JobOption.VERBOSE)) {
      // conf/log4j2.properties reads this when Spark first logs.
      System.setProperty("mipmill.log.level", "info");
    }
    boolean inProcess = IN_PROCESS.matcher(master).matches();
    loadVectorModule();
    if (inProcess) {
      WarmUp.start(arguments);
    }
    if (ON_THIS_MACHINE.matcher(master).matches()) {
      settings.putIfAbsent("spark.driver.host", LOOPBACK);
      settings.putIfAbsent("spark.executorEnv.SPARK_LOCAL_IP", LOOPBACK);
    } else if (LOOPBACK.equals(System.getenv("SPARK_LOCAL_HOSTNAME"))) {
      // The launcher sets this before the master is known. Other machines need another address.
      settings.computeIfAbsent("spark.driver.host", key -> addressTowards(master));
    }
    if (!inProcess) {
      settings.merge(
          "spark.jars", locationOf(getClass()).toUri().toString(), (a, b) -> a + "," + b);
    }
    if (LOCAL_CLUSTER.matcher(master).matches()) {
      prepareWorkerHome(settings);
    }
    SparkConf conf = new SparkConf();
    settings.forEach(conf::set);
    return SparkStarter.session(conf);
  }

  /** Throws an {@code IllegalArgumentException} for a master that this Spark cannot reach. */
  static String masterOf(Arguments arguments) {
    String master = arguments.sparkSettings().getOrDefault("spark.master", "local[*]");
    if (IN_PROCESS.matcher(master).matches()
        || LOCAL_CLUSTER.matcher(master).matches()
        || STANDALONE.matcher(master).matches()) {
      return master;
    }
    throw new IllegalArgumentException(
        "--master is local[N], local[*], local-cluster[WORKERS,CORES,MIB] or spark://HOST:PORT,"
            + " not '"
            + master
            + "'. For YARN or Kubernetes, give mipmill.jar to the cluster's spark-submit.");
  }

  /** Returns the address from which this machine reaches a standalone master. Sends nothing. */
  static String addressTowards(String master) {
    for (String candidate : master.substring("spark://".length()).split(",", -1)) {
      int colon = candidate.lastIndexOf(':');
      try (DatagramSocket socket = new DatagramSocket()) {
        socket.connect(
            new InetSocketAddress(
                candidate.substring(0, colon), Integer.parseInt(candidate.substring(colon + 1))));
        return socket.getLocalAddress().getHostAddress();
      } catch (IOException | IndexOutOfBoundsException e) {
        // A standby master may be known where this one is not.
      }
    }
    throw new IllegalArgumentException(
        "--master is '" + master + "', but that host is unknown or has no route from here.");
  }

  /**
   * Does what {@code --add-modules} does. That option prints a warning at every start, which Java
   * offers no way to silence and cron would mail every night. No public API can load this module
   * later, because java.base exports its intrinsics only to the boot loader's copy. So this calls
   * into the JDK, and does without if that fails.
   */
  private static void loadVectorModule() {
    String name = "jdk.incubator.vector";
    if (ModuleLayer.boot().findModule(name).isPresent()) {
      return;
    }
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, name);
    } catch (ReflectiveOperationException e) {
      // The run then falls back on portable kernels, and says which option to add.
    }
  }

  /**
   * Workers find their jars under SPARK_HOME and write beside them. The installation may be
   * read-only, so the launcher points SPARK_HOME at a temporary folder that does not exist yet.
   */
  private static void prepareWorkerHome(Map<String, String> settings) {
    Path home = Path.of(System.getenv("SPARK_HOME"));
    try {
      Files.createDirectory(home);
      // Hadoop's public hooks run in order, and Spark stops its workers in an earlier one.
      ShutdownHookManager.get().addShutdownHook(() -> FileUtil.fullyDelete(home.toFile()), 0);
      // Links to files, because cleaning up must not follow a link into the installation.
      Path links = Files.createDirectory(home.resolve("jars"));
      try (var jars = Files.newDirectoryStream(locationOf(SparkConf.class).getParent())) {
        for (Path jar : jars) {
          Files.createSymbolicLink(links.resolve(jar.getFileName()), jar);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot make " + home + ". Set TMPDIR to another folder.", e);
    }
    settings.putIfAbsent("spark.worker.ui.port", "0");
  }

  private static Path locationOf(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
