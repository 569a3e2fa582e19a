package io.mipmill.cli;

import io.mipmill.core.Resampler;
import io.mipmill.job.settings.JobSettings;
import java.util.Locale;

/** The options that are not about pictures. Those are declared in core. */
enum JobOption {
  INPUT(
      Group.MAIN,
      Arity.MANY,
      "URI",
      "A file, folder (read recursively) or glob; local, hdfs: or s3a:. Repeatable."),
  QUERY(
      Group.MAIN,
      Arity.ONE,
      "SQL",
      "A query whose rows are read in place of --input, from any table that Spark can read."),
  OUTPUT(Group.MAIN, Arity.ONE, "URI", "The folder to write to. It gets a folder per size."),
  SIZE(
      Group.MAIN,
      Arity.MANY,
      "SIZE",
      "What to make: [NAME=]GEOMETRY[:OPTION]..., repeatable or comma-separated. See Sizes below."),
  CONFIG(
      Group.MAIN,
      Arity.MANY,
      "URI",
      "A properties file of options without their dashes, and spark.* settings. Repeatable. The"
          + " command line wins."),

  INCLUDE(
      Group.DATA, Arity.MANY, "GLOB", "Take only sources whose relative path matches. Repeatable."),
  EXCLUDE(
      Group.DATA, Arity.MANY, "GLOB", "Leave out sources whose relative path matches. Repeatable."),
  MIN_SIDE(Group.DATA, Arity.ONE, "N", "Leave out images with a side of fewer pixels."),
  MAX_ASPECT(
      Group.DATA,
      Arity.ONE,
      "R",
      "Leave out images whose long side is more than R times the short one."),
  FOR(
      Group.DATA,
      Arity.MANY,
      "GLOB:OPTION...",
      "Picture options for the sources whose path matches, as in '*.mask.png:method=nearest'. Repeatable."),
  SYSTEM_FOLDERS(
      Group.DATA,
      Arity.FLAG,
      "",
      "Also read caches and recycle bins, such as @eaDir and #recycle."),
  READ(
      Group.DATA,
      Arity.ONE,
      "MODE",
      "files (default), archives (tar, tar.gz, zip), table (Parquet, Delta, Iceberg) or list (a text file of URIs, or a CSV file)."),
  NAME_ENCODING(
      Group.DATA,
      Arity.ONE,
      "NAME",
      "The character set of names in archives that are not UTF-8, such as shift_jis or gbk."),
  CONTENT_COLUMN(
      Group.DATA,
      Arity.ONE,
      "NAME",
      "The column of a table that holds the images, such as image.bytes."),
  KEY_COLUMN(
      Group.DATA,
      Arity.ONE,
      "NAME",
      "The column of a table that names each image, or #row for row numbers."),
  URI_COLUMN(
      Group.DATA,
      Arity.ONE,
      "NAME",
      "The column of a table or CSV file that has each image's path or URI."),
  VERSION_COLUMN(
      Group.DATA,
      Arity.ONE,
      "NAME",
      "A column that changes whenever a row's image does. Unchanged images are then not read."),
  KEEP_COLUMNS(
      Group.DATA,
      Arity.MANY,
      "NAMES",
      "Columns of a table to copy to the output, comma-separated, or '*' for all."),
  WRITE(Group.DATA, Arity.ONE, "MODE", "files (default), tar (WebDataset shards) or parquet."),
  SAMPLES(
      Group.DATA,
      Arity.ONE,
      "MODE",
      "images (default), or webdataset to keep each sample of the source shards whole, under its own names."),
  TABLE_LAYOUT(
      Group.DATA,
      Arity.ONE,
      "LAYOUT",
      "plain (default), or huggingface for Parquet that datasets opens as images."),
  SHARD_SIZE(
      Group.DATA,
      Arity.ONE,
      "BYTES",
      "The largest shard or Parquet file. Default: "
          + Amounts.ofBytes(JobSettings.DEFAULT_SHARD_BYTES)
          + "."),
  CACHE_CONTROL(
      Group.DATA,
      Arity.ONE,
      "VALUE",
      "The Cache-Control header of pictures on S3, such as 'public, max-age=86400'."),
  DESCRIBE(
      Group.DATA,
      Arity.MANY,
      "NAMES",
      "Add facts about each image as columns: phash, dhash, thumbhash, blurhash, color, sharpness, exif, sha256, or all."),
  DUPLICATES(
      Group.DATA,
      Arity.ONE,
      "BITS",
      "Group sources whose pHash differs by at most this many bits, such as 6, in _mipmill/duplicates."),

  FORCE(Group.RUN, Arity.FLAG, "", "Redo everything, not only what is new or changed."),
  REDO(Group.RUN, Arity.MANY, "FORMATS", "Redo the sources of these formats, such as heic,tiff."),
  MOVED_FROM(
      Group.RUN,
      Arity.MANY,
      "URI",
      "Where an input was before it was moved or copied. Its outputs are kept. Repeatable."),
  PRUNE(Group.RUN, Arity.FLAG, "", "Delete earlier outputs whose source or size is gone."),
  MAX_PRUNE(
      Group.RUN,
      Arity.ONE,
      "LIMIT",
      "Refuse to prune more pictures than this, such as 1000 or 5%."),
  DRY_RUN(Group.RUN, Arity.FLAG, "", "Say what would happen and write nothing."),
  MAX_FAILURES(
      Group.RUN,
      Arity.ONE,
      "LIMIT",
      "How many images may fail before the exit code is 3, such as 10 or 0.5%. Default: "
          + JobSettings.DEFAULT_MAX_FAILURES
          + "."),
  MAX_PIXELS(
      Group.RUN,
      Arity.ONE,
      "PIXELS",
      "Refuse a source or output with more pixels, such as 200MP. Default: "
          + Amounts.ofPixels(Resampler.of("1").maxPixels())
          + "."),
  MAX_BYTES(
      Group.RUN,
      Arity.ONE,
      "BYTES",
      "Refuse a source or output with more bytes, such as 50MB. Default: "
          + Amounts.ofBytes(Resampler.of("1").maxBytes())
          + "."),

  MASTER(
      Group.SPARK,
      Arity.ONE,
      "URL",
      "spark://HOST:PORT, local-cluster[WORKERS,CORES,MIB] or local[CORES]. Default: local[*]."),
  CONF(Group.SPARK, Arity.MANY, "KEY=VALUE", "A Spark setting. Repeatable."),
  DRIVER_MEMORY(
      Group.SPARK,
      Arity.ONE,
      "BYTES",
      "The Java heap, such as 4g. Default: a quarter of the machine's memory."),

  VERBOSE(Group.OTHER, Arity.FLAG, "", "Show Spark's log, and the stack trace of a failure."),
  HELP(Group.OTHER, Arity.FLAG, "", "Show this help."),
  VERSION(Group.OTHER, Arity.FLAG, "", "Show the version.");

  /** A heading of the help. */
  enum Group {
    MAIN("What to do"),
    DATA("Sources and outputs"),
    RUN("Reruns and limits"),
    SPARK("Embedded Spark (with spark-submit, put these before the jar)"),
    OTHER("Other");

    final String heading;

    Group(String heading) {
      this.heading = heading;
    }
  }

  private final Group group;
  private final Arity arity;
  private final String label;
  private final String help;

  JobOption(Group group, Arity arity, String label, String help) {
    this.group = group;
    this.arity = arity;
    this.label = label;
    this.help = help;
  }

  String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  Group group() {
    return group;
  }

  Flag flag() {
    return new Flag(key(), arity, label, help, group.heading);
  }
}
