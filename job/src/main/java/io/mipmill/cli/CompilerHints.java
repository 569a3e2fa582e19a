package io.mipmill.cli;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import javax.management.JMException;
import javax.management.ObjectName;
import org.slf4j.LoggerFactory;

/**
 * Keeps the optimising compiler off the code that loads classes, plans queries and opens Parquet
 * files. Compiling that code never pays, and would take a third of two cores from the first images.
 * No flag reaches a JVM that spark-submit has started, but a compiler directive does.
 */
final class CompilerHints {
  private static final List<String> START_UP =
      List.of(
          "java/io/File*",
          "java/io/Object*",
          "java/lang/Class*",
          "java/lang/invoke/Inner*",
          "java/lang/invoke/Invoker*",
          "java/lang/invoke/LambdaForm",
          "java/lang/invoke/LambdaForm$Name*",
          "java/lang/invoke/LambdaFormB*",
          "java/lang/invoke/LambdaFormE*",
          "java/lang/invoke/Member*",
          "java/lang/invoke/Method*",
          "java/lang/invoke/Type*",
          "java/net/*",
          "java/security/*",
          "java/util/jar/*",
          "java/util/zip/Zip*",
          "jdk/incubator/vector/*",
          "jdk/internal/vm/vector/*",
          "jdk/internal/loader/*",
          "jdk/internal/org/objectweb/*",
          "sun/invoke/*",
          "sun/net/www/*",
          "com/ctc/*",
          "org/apache/hadoop/conf/*",
          "org/apache/hadoop/shaded/com/ctc/*",
          "org/apache/logging/*",
          "org/apache/spark/sql/catalyst/analysis/*",
          "org/apache/spark/sql/catalyst/trees/*",
          "org/apache/xbean/*",
          "org/codehaus/*",
          "scala/reflect/*");

  /** Journals are many small Parquet files, so the code that runs once a column seems hot. */
  private static final List<String> ONCE_A_COLUMN =
      List.of(
          "org/apache/parquet/column/*.<init>",
          "org/apache/parquet/column/ParquetProperties.*",
          "org/apache/parquet/column/impl/ColumnValueCollector.reset*",
          "org/apache/parquet/column/impl/ColumnWriterBase.writePage",
          "org/apache/parquet/column/values/factory/*.*",
          "org/apache/parquet/format/*.*",
          "org/apache/parquet/hadoop/Column*.*",
          "org/apache/parquet/hadoop/ParquetFile*.*",
          "org/apache/parquet/hadoop/metadata/*.*",
          "org/apache/parquet/internal/*.*",
          "org/apache/parquet/schema/*.*",
          "shaded/parquet/org/apache/thrift/*.*");

  /** Each stage of a picture's way would be compiled into the one before, for a second or more. */
  private static final List<String> STAGES =
      List.of(
          "accept", "add", "addTile", "apply", "finish", "flush", "mix", "gather*", "measure",
          "choose");

  private CompilerHints() {}

  /** Is for a JVM that runs nothing but this command. A JVM that does not know the call is left. */
  static void apply() {
    String directive =
        "[{match:[%s,%s],c2:{Exclude:true}},{match:\"*.*\",c2:{inline:[%s,%s]}}]"
            .formatted(
                quoted(START_UP, "%s.*"),
                quoted(ONCE_A_COLUMN, "%s"),
                quoted(ONCE_A_COLUMN, "-%s"),
                quoted(STAGES, "-io/mipmill/internal/*.%s"));
    try {
      Path file = Files.createTempFile("mipmill-compiler", ".json");
      try {
        Files.writeString(file, directive);
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "compilerDirectivesAdd",
                new Object[] {new String[] {file.toString()}},
                new String[] {String[].class.getName()});
      } finally {
        Files.delete(file);
      }
    } catch (IOException | JMException | RuntimeException e) {
      LoggerFactory.getLogger(CompilerHints.class).debug("The compiler takes no directive", e);
    }
  }

  private static String quoted(List<String> names, String pattern) {
    return names.stream()
        .map(name -> '"' + pattern.formatted(name) + '"')
        .collect(Collectors.joining(","));
  }
}
