package io.mipmill.cli;

import static io.mipmill.cli.JobOption.CACHE_CONTROL;
import static io.mipmill.cli.JobOption.CONFIG;
import static io.mipmill.cli.JobOption.CONTENT_COLUMN;
import static io.mipmill.cli.JobOption.DESCRIBE;
import static io.mipmill.cli.JobOption.DRY_RUN;
import static io.mipmill.cli.JobOption.DUPLICATES;
import static io.mipmill.cli.JobOption.EXCLUDE;
import static io.mipmill.cli.JobOption.FOR;
import static io.mipmill.cli.JobOption.FORCE;
import static io.mipmill.cli.JobOption.INCLUDE;
import static io.mipmill.cli.JobOption.INPUT;
import static io.mipmill.cli.JobOption.KEEP_COLUMNS;
import static io.mipmill.cli.JobOption.KEY_COLUMN;
import static io.mipmill.cli.JobOption.MAX_ASPECT;
import static io.mipmill.cli.JobOption.MAX_BYTES;
import static io.mipmill.cli.JobOption.MAX_FAILURES;
import static io.mipmill.cli.JobOption.MAX_PIXELS;
import static io.mipmill.cli.JobOption.MAX_PRUNE;
import static io.mipmill.cli.JobOption.MIN_SIDE;
import static io.mipmill.cli.JobOption.MOVED_FROM;
import static io.mipmill.cli.JobOption.NAME_ENCODING;
import static io.mipmill.cli.JobOption.OUTPUT;
import static io.mipmill.cli.JobOption.PRUNE;
import static io.mipmill.cli.JobOption.QUERY;
import static io.mipmill.cli.JobOption.READ;
import static io.mipmill.cli.JobOption.REDO;
import static io.mipmill.cli.JobOption.SAMPLES;
import static io.mipmill.cli.JobOption.SHARD_SIZE;
import static io.mipmill.cli.JobOption.SIZE;
import static io.mipmill.cli.JobOption.SYSTEM_FOLDERS;
import static io.mipmill.cli.JobOption.TABLE_LAYOUT;
import static io.mipmill.cli.JobOption.URI_COLUMN;
import static io.mipmill.cli.JobOption.VERSION_COLUMN;
import static io.mipmill.cli.JobOption.WRITE;

import io.mipmill.core.Resampler;
import io.mipmill.core.result.Format;
import io.mipmill.internal.option.Spelling;
import io.mipmill.spark.ResizeAction;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Turns arguments into the action that they ask for. */
final class Actions {
  private Actions() {}

  /**
   * Returns a valid action.
   *
   * @throws IllegalArgumentException on wrong usage
   */
  static ResizeAction of(Arguments arguments) {
    return of(arguments, null);
  }

  /** Returns a valid action that reads these rows, if any, in place of the arguments' input. */
  static ResizeAction of(Arguments arguments, @Nullable Dataset<Row> rows) {
    try {
      return build(arguments, rows);
    } catch (IllegalArgumentException e) {
      String files = String.join(", ", arguments.all(CONFIG));
      throw files.isEmpty()
          ? e
          : new IllegalArgumentException(
              e.getMessage() + " Options were read from " + files + ".", e);
    }
  }

  private static ResizeAction build(Arguments arguments, @Nullable Dataset<Row> rows) {
    boolean hasQuery = arguments.last(QUERY).isPresent();
    if (rows != null && (hasQuery || arguments.last(INPUT).isPresent())) {
      throw new IllegalArgumentException("A Dataset is the input. Leave out --input and --query.");
    }
    requireMainOptions(arguments, rows != null || hasQuery);
    ResizeAction action =
        ResizeAction.of(resampler(arguments))
            .input(array(arguments.locations(INPUT)))
            .include(array(arguments.all(INCLUDE)))
            .exclude(array(arguments.all(EXCLUDE)))
            .optionsFor(array(arguments.all(FOR)))
            .keepColumns(commaSeparated(arguments.all(KEEP_COLUMNS)))
            .movedFrom(array(arguments.locations(MOVED_FROM)))
            .systemFolders(arguments.isSet(SYSTEM_FOLDERS))
            .force(arguments.isSet(FORCE))
            .prune(arguments.isSet(PRUNE))
            .dryRun(arguments.isSet(DRY_RUN));
    arguments.locations(OUTPUT).forEach(action::output);
    arguments.last(CONTENT_COLUMN).ifPresent(action::contentColumn);
    if (rows != null) {
      action.input(rows);
    }
    arguments.last(NAME_ENCODING).map(String::strip).ifPresent(action::nameEncoding);
    arguments
        .last(SAMPLES)
        .ifPresent(text -> action.samples(keyword(SAMPLES, text, ResizeAction.Samples.values())));
    arguments.last(QUERY).ifPresent(action::query);
    arguments.last(URI_COLUMN).ifPresent(action::uriColumn);
    arguments.last(VERSION_COLUMN).ifPresent(action::versionColumn);
    arguments
        .last(TABLE_LAYOUT)
        .ifPresent(
            text -> action.tableLayout(keyword(TABLE_LAYOUT, text, ResizeAction.Layout.values())));
    arguments.last(KEY_COLUMN).ifPresent(action::keyColumn);
    arguments.last(MAX_FAILURES).ifPresent(action::maxFailures);
    arguments.last(MAX_PRUNE).ifPresent(action::maxPrune);
    arguments.last(CACHE_CONTROL).ifPresent(action::cacheControl);
    arguments
        .last(DUPLICATES)
        .ifPresent(text -> action.duplicates(Amounts.count(DUPLICATES, text)));
    for (String name : commaSeparated(arguments.all(REDO))) {
      action.redo(format(name));
    }
    arguments.last(SHARD_SIZE).ifPresent(text -> action.shardSize(Amounts.bytes(SHARD_SIZE, text)));
    arguments
        .last(READ)
        .ifPresent(text -> action.read(keyword(READ, text, ResizeAction.Read.values())));
    arguments
        .last(WRITE)
        .ifPresent(text -> action.write(keyword(WRITE, text, ResizeAction.Write.values())));
    return action.validate();
  }

  private static void requireMainOptions(Arguments arguments, boolean hasRows) {
    List<String> missing =
        Stream.of(INPUT, OUTPUT, SIZE)
            .filter(option -> arguments.all(option).isEmpty() && !(option == INPUT && hasRows))
            .map(option -> "--" + option.key())
            .toList();
    if (!missing.isEmpty()) {
      throw new IllegalArgumentException(
          "Missing "
              + String.join(", ", missing)
              + ". For example: 'mipmill --input photos --output out --size 1024'.");
    }
  }

  static Resampler resampler(Arguments arguments) {
    Resampler.Builder builder = Resampler.builder().options(array(arguments.pictureOptions()));
    // Text pasted from a web page has no-break spaces.
    arguments.all(SIZE).forEach(sizes -> builder.sizes(sizes.replaceAll("\\h", " ")));
    arguments
        .last(MAX_PIXELS)
        .ifPresent(text -> builder.maxPixels(Amounts.pixels(MAX_PIXELS, text)));
    arguments.last(MAX_BYTES).ifPresent(text -> builder.maxBytes(Amounts.bytes(MAX_BYTES, text)));
    arguments.last(MIN_SIDE).ifPresent(text -> builder.minSide(Amounts.count(MIN_SIDE, text)));
    arguments
        .last(MAX_ASPECT)
        .ifPresent(text -> builder.maxAspect(Amounts.ratio(MAX_ASPECT, text)));
    arguments.last(DUPLICATES).ifPresent(bits -> builder.describe("phash"));
    return builder.describe(commaSeparated(arguments.all(DESCRIBE))).build();
  }

  /** Takes a format's name or one of its extensions. */
  private static Format format(String name) {
    return Arrays.stream(Format.values())
        .filter(format -> format.extensions().contains(name.toLowerCase(Locale.ROOT)))
        .findFirst()
        .orElseGet(() -> keyword(REDO, name, Format.values()));
  }

  private static <E extends Enum<E>> E keyword(JobOption option, String text, E[] choices) {
    List<String> words =
        Arrays.stream(choices).map(choice -> choice.name().toLowerCase(Locale.ROOT)).toList();
    String word = text.strip().toLowerCase(Locale.ROOT);
    if (!words.contains(word)) {
      throw new IllegalArgumentException(
          "--%s is one of %s, not '%s'.%s"
              .formatted(
                  option.key(), String.join(", ", words), text, Spelling.suggest(word, words)));
    }
    return choices[words.indexOf(word)];
  }

  private static String[] commaSeparated(List<String> values) {
    return values.stream()
        .flatMap(value -> Arrays.stream(value.split(",")))
        .map(String::strip)
        .filter(name -> !name.isEmpty())
        .toArray(String[]::new);
  }

  private static String[] array(List<String> values) {
    return values.toArray(String[]::new);
  }
}
