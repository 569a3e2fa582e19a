package io.mipmill.job.table;

import io.mipmill.job.settings.Query;
import io.mipmill.job.storage.Secrets;
import io.mipmill.job.summary.JobException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.catalog.HiveTableRelation;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.View;
import org.apache.spark.sql.execution.datasources.FileIndex;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import scala.runtime.BoxedUnit;

/**
 * Names a query for the tables that it reads. Spark's public API tells only their files, which
 * change with every write, so the names are taken from the analysed plan.
 */
public final class Queries {
  private Queries() {}

  private record Origin(String name, List<String> locations, boolean hasBytes) {}

  /**
   * Describes the rows of some SQL.
   *
   * @throws IllegalArgumentException if the text is no query
   * @throws JobException if Spark cannot make sense of it, as when a table is missing
   */
  public static Query of(SparkSession spark, String sql) {
    String text = sql.replaceFirst("[;\\s]+$", "");
    try {
      // Spark would carry out a command such as DROP TABLE at once.
      spark.sessionState().sqlParser().parseQuery(text);
    } catch (ParseException e) {
      throw new IllegalArgumentException(
          "--query takes one query, such as 'SELECT * FROM photos': " + firstLine(e), e);
    }
    try {
      return of(spark.sql(text));
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      throw new JobException("Spark cannot run the --query: " + firstLine(e), e);
    }
  }

  /** Describes a Dataset. */
  public static Query of(Dataset<Row> rows) {
    if (rows.isStreaming()) {
      throw new IllegalArgumentException(
          "A stream is no input. Use Renditions.of, or run the job in foreachBatch.");
    }
    List<Origin> origins = new ArrayList<>();
    List<String> views = new ArrayList<>();
    rows.queryExecution()
        .analyzed()
        .foreach(
            node -> {
              originOf(node).ifPresent(origins::add);
              if (node instanceof View view) {
                views.add(view.desc().identifier().unquotedString());
              }
              return BoxedUnit.UNIT;
            });
    // A table that is joined for its labels, or to choose rows, does not make it another input.
    boolean anyBytes = origins.stream().anyMatch(Origin::hasBytes);
    String name =
        origins.stream()
            .filter(origin -> origin.hasBytes() || !anyBytes)
            .map(Origin::name)
            .distinct()
            .sorted()
            .collect(Collectors.joining(","));
    return new Query(
        rows,
        Secrets.redact(name.isEmpty() ? views.stream().findFirst().orElse("dataset") : name),
        origins.stream().flatMap(origin -> origin.locations().stream()).distinct().toList());
  }

  private static Optional<Origin> originOf(LogicalPlan node) {
    String name;
    List<String> locations = List.of();
    if (node instanceof LogicalRelation relation) {
      if (relation.relation() instanceof HadoopFsRelation files) {
        locations = roots(files.location());
      }
      name =
          relation.catalogTable().isDefined()
              ? relation.catalogTable().get().identifier().unquotedString()
              : commonFolder(locations);
    } else if (node instanceof DataSourceV2Relation relation) {
      name = relation.table().name();
      locations =
          Optional.ofNullable(relation.table().properties().get("location")).stream().toList();
    } else if (node instanceof HiveTableRelation relation) {
      name = relation.tableMeta().identifier().unquotedString();
      locations = List.of(relation.tableMeta().location().toString());
    } else {
      return Optional.empty();
    }
    boolean hasBytes = node.schema().catalogString().contains(":binary");
    return name.isEmpty() ? Optional.empty() : Optional.of(new Origin(name, locations, hasBytes));
  }

  /** By reflection, since the method returns another type under each version of Scala. */
  private static List<String> roots(FileIndex index) {
    try {
      var paths =
          (scala.collection.Iterable<?>) FileIndex.class.getMethod("rootPaths").invoke(index);
      List<String> roots = new ArrayList<>();
      for (var all = Objects.requireNonNull(paths).iterator(); all.hasNext(); ) {
        roots.add(all.next().toString());
      }
      return roots;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A glob has become the paths that it matches today. */
  private static String commonFolder(List<String> paths) {
    String common = StringUtils.getCommonPrefix(paths.toArray(String[]::new));
    return paths.size() < 2 ? common : StringUtils.substringBeforeLast(common, "/");
  }

  private static String firstLine(Exception e) {
    return Secrets.redact(String.valueOf(e.getMessage()).strip().lines().findFirst().orElse(""));
  }
}
