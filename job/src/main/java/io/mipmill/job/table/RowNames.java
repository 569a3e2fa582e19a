package io.mipmill.job.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.row_number;
import static org.apache.spark.sql.functions.when;

import io.mipmill.core.Resampler;
import io.mipmill.core.result.Reason;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import io.mipmill.job.settings.Query;
import io.mipmill.job.settings.TableColumns;
import io.mipmill.job.source.Links;
import io.mipmill.job.source.Names;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.StoreFault;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.expressions.WindowSpec;
import org.apache.spark.sql.types.StructType;
import scala.Tuple2;

/**
 * Names the entries of tables, and so makes items of them. A key that the user chose is taken as it
 * is. One that was found automatically is mended if it is unfit, and told apart if it repeats.
 *
 * @param rowsBefore for each query whose rows are numbered, {@link QueryTable#rowsBefore}
 * @param shortNames whether outputs are files of a store that limits the length of a name
 * @param run what no other run has
 */
record RowNames(
    List<Container> containers,
    TableColumns wanted,
    Links links,
    Map<Integer, long[]> rowsBefore,
    boolean shortNames,
    String run)
    implements Serializable {
  private static final int TAG_DIGITS = 8;
  private static final int DIGEST_NAME_DIGITS = 20;
  private static final int LONGEST_NAME = 255;
  private static final int LONGEST_EXTENSION = 5;
  private static final int LONGEST_PATH = 3_000;

  /** Stands in for the length of an image that was not read. */
  private static final long USUAL_BYTES = 200_000;

  /**
   * A name that a row asks for.
   *
   * @param mended whether it yields to a row that has this name as its very key
   */
  private record Wish(String name, boolean mended) {}

  JavaRDD<Item> items(SparkSession spark, JavaRDD<RowEntry> entries, int partitions) {
    boolean isChosen = wanted.key() != null && !wanted.isKeyedByRow();
    if (isChosen || !anyNameRepeats(entries, partitions)) {
      return entries.map(entry -> item(entry, wish(entry).name(), false));
    }
    String columns = ", name STRING, tagged STRING, mended BOOLEAN, place BIGINT, fixed BOOLEAN";
    Dataset<Row> wishes =
        spark
            .createDataFrame(
                entries.map(this::toRow), StructType.fromDDL(RowEntry.COLUMNS + columns))
            .repartition(partitions, col("name"));
    if (wanted.uri() != null && wanted.keep().isEmpty()) {
      // As in a list, a file that is named twice is one source.
      wishes = wishes.dropDuplicates("name", "link", "version");
    }
    org.apache.spark.sql.Column isFirst = row_number().over(rivals("name")).equalTo(1);
    return wishes
        .withColumn("repeats", count("name").over(Window.partitionBy("name")).gt(1))
        .withColumn("granted", when(isFirst.or(col("fixed")), col("name")).otherwise(col("tagged")))
        .withColumn("mended", col("mended").or(col("granted").notEqual(col("name"))))
        .repartition(partitions, col("granted"))
        .withColumn("turn", row_number().over(rivals("granted")))
        .javaRDD()
        .map(this::granted);
  }

  /** Most tables have none, and finding that out shuffles only the names. */
  private boolean anyNameRepeats(JavaRDD<RowEntry> entries, int partitions) {
    return entries
            .mapToPair(entry -> new Tuple2<>(wish(entry).name(), false))
            .reduceByKey((one, other) -> true, partitions)
            .filter(Tuple2::_2)
            .count()
        > 0;
  }

  /** The order is one that adding, removing or moving other rows leaves as it is. */
  private static WindowSpec rivals(String name) {
    return Window.partitionBy(name)
        .orderBy("mended", "container", "place", "digest", "version", "row", "element");
  }

  private Row toRow(RowEntry entry) throws IOException {
    Wish wish = wish(entry);
    boolean isFile = containerOf(entry).isFile();
    String identity = entry.digest().isEmpty() ? Cell.digest(numbered(entry)) : entry.digest();
    return entry.toRow(
        wish.name(),
        marked(wish.name(), identity.substring(0, TAG_DIGITS)),
        wish.mended(),
        isFile ? entry.row() : 0L,
        // Nothing but the key tells such a row from another.
        !isFile && entry.digest().isEmpty());
  }

  private Item granted(Row row) throws IOException {
    String name = row.getAs("granted");
    int turn = row.<Boolean>getAs("fixed") ? 1 : row.<Integer>getAs("turn");
    return item(
        RowEntry.of(row),
        turn == 1 ? name : marked(name, Integer.toString(turn)),
        row.<Boolean>getAs("repeats") || turn > 1);
  }

  /** Puts a mark before the extension: {@code a~mark.jpg}. */
  private String marked(String name, String mark) {
    int end = Resampler.isImageName(name) ? name.lastIndexOf('.') : name.length();
    String whole = name.substring(0, end) + "~" + mark + name.substring(end);
    return fits(whole) ? whole : Cell.digest(whole);
  }

  private Wish wish(RowEntry entry) throws IOException {
    if (wanted.isKeyedByRow() || entry.element() == RowEntry.EMPTY_LIST) {
      return new Wish(numbered(entry), false);
    }
    String key = Names.withoutScheme(entry.key().isEmpty() ? nameOfLink(entry) : entry.key());
    if (wanted.key() != null && !entry.key().isEmpty()) {
      return new Wish(key, false);
    }
    Optional<String> plain = Names.normalize(key).filter(this::fits);
    if (plain.isPresent()) {
      return new Wish(plain.get(), false);
    }
    String mended =
        Stream.of(key.replaceFirst("^(\\p{Alpha}):(?=[\\\\/])", "$1").split("[/\\\\\\x00]"))
            .filter(part -> !part.matches("\\.{0,2}"))
            .collect(Collectors.joining("/"));
    if (Names.normalize(mended).filter(this::fits).isPresent()) {
      return new Wish(mended, true);
    }
    boolean byDigest = !containerOf(entry).isFile() && !entry.digest().isEmpty();
    return new Wish(
        byDigest ? entry.digest().substring(0, DIGEST_NAME_DIGITS) : numbered(entry), false);
  }

  private boolean fits(String path) {
    int room = Resampler.isImageName(path) ? LONGEST_NAME : LONGEST_NAME - LONGEST_EXTENSION;
    return !shortNames
        || (path.getBytes(UTF_8).length <= LONGEST_PATH
            && Stream.of(path.split("/")).allMatch(part -> part.getBytes(UTF_8).length <= room));
  }

  private String numbered(RowEntry entry) {
    Container container = containerOf(entry);
    long[] before = rowsBefore.get(entry.container());
    String row =
        container.isFile()
            ? container.file().path() + "/" + entry.row()
            : before == null
                ? "row-" + entry.row()
                : Long.toString(QueryTable.numberOf(entry.row(), before));
    return entry.element() < 0 ? row : row + "/" + entry.element();
  }

  private String nameOfLink(RowEntry entry) throws IOException {
    if (entry.link().isEmpty()) {
      return "";
    }
    Container container = containerOf(entry);
    try {
      Location file = links.locate(container.base(), entry.link());
      // A query's base is the working folder, which no name is to depend on.
      return container.file().uri().startsWith(Query.SCHEME) && Links.isAbsolute(entry.link())
          ? file.toString()
          : Links.nameOf(container.base(), file);
    } catch (StoreFault e) {
      return links.storage().redact(entry.link());
    }
  }

  /**
   * A version column cannot vouch for a row if it is null, or if the name may pass to another row.
   */
  private Item item(RowEntry entry, String name, boolean contested) throws IOException {
    Container container = containerOf(entry);
    Item file = container.file();
    if (entry.element() == RowEntry.EMPTY_LIST) {
      return file.as(name, new Body.Ignored());
    }
    if (wanted.uri() != null) {
      return linked(entry, name);
    }
    boolean wasRead = !entry.digest().isEmpty();
    boolean mayPass = contested || entry.key().isEmpty() || name.equals(numbered(entry));
    String version = entry.version();
    boolean isUnstated = version.startsWith(Cell.NULL_VERSION);
    if (!wasRead && container.isFile() && (mayPass || isUnstated)) {
      version += Deliveries.PLACE + Cell.digest(file.uri() + file.stamp() + numbered(entry));
    } else if (!wasRead && name.equals(numbered(entry))) {
      String message = "A row has no usable key, which --version-column needs in a query.";
      return file.as(name, new Body.Refused(Reason.UNSAFE_PATH, message));
    } else if (isUnstated) {
      version += Deliveries.PLACE + run;
    }
    long estimate = container.isFile() ? file.length() / container.rows() : USUAL_BYTES;
    return Names.item(
        file,
        "",
        name,
        new Body.TableRow(
            entry.container(),
            entry.row(),
            entry.element(),
            container.isFile() ? "" : entry.key(),
            wasRead ? entry.bytes() : estimate,
            version));
  }

  private Item linked(RowEntry entry, String name) throws IOException {
    Container container = containerOf(entry);
    Item table = container.file();
    if (entry.link().isEmpty()) {
      String message = "Its row in %s has nothing in the column '%s'.";
      return table.as(
          name, new Body.Refused(Reason.EMPTY, message.formatted(table.uri(), wanted.uri())));
    }
    try {
      Entry file = Entry.file(links.locate(container.base(), entry.link()), 0, 0, "");
      // The digest of the URI would only repeat what the manifest has in a column. Without a
      // stated version, the file's own counts.
      String version =
          entry
              .version()
              .replaceFirst("^(" + Body.BY_CONTENT + "\\w+|" + Cell.NULL_VERSION + ")", "");
      var body = new Body.Linked(container.table(), entry.kept(), version);
      return Names.item(new Item(name, table.input(), file, body), "", name, body);
    } catch (StoreFault e) {
      // No store was asked: the URI itself is wrong. Without a key, it may stand for any source.
      String message = Objects.requireNonNull(e.getMessage());
      return table.as(
          name,
          wanted.key() == null
              ? new Body.Gap(Reason.IO, message)
              : new Body.Refused(Reason.IO, message));
    }
  }

  private Container containerOf(RowEntry entry) {
    return containers.get(entry.container());
  }
}
