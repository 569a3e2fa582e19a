package io.mipmill.job.table;

import io.mipmill.job.parquet.ParquetTypes;
import io.mipmill.job.parquet.PortableSchema;
import io.mipmill.job.settings.TableColumns;
import io.mipmill.job.summary.JobException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * Finds the columns that a run needs among the shapes of its input. A column that only some have is
 * null in the others. One that none has fails the job: that is a mistake in the command.
 */
final class ColumnChoice {
  private final String tableName;
  private final List<TableShape> shapes;
  private final TableColumns wanted;

  /** The kept columns by their names in lower case, each as the first shape that has it does. */
  private final Map<String, Type> kept = new LinkedHashMap<>();

  ColumnChoice(String tableName, List<TableShape> shapes, TableColumns wanted) {
    this.tableName = tableName;
    this.shapes = shapes;
    this.wanted = wanted;
    if (wanted.uri() == null) {
      String name = Objects.requireNonNullElse(wanted.content(), "content");
      require(this::image, "binary column", name, "--content-column, or --uri-column for paths");
    } else {
      require(this::image, "text column", wanted.uri(), "--uri-column");
    }
    if (wanted.key() != null && !wanted.isKeyedByRow()) {
      require(this::key, "column", wanted.key(), "--key-column");
    }
    if (wanted.version() != null) {
      require(this::version, "column", wanted.version(), "--version-column");
    }
    for (String name : wanted.keep()) {
      (name.equals(TableColumns.ALL) ? besideImages() : List.of(name)).forEach(this::keep);
    }
  }

  /** Returns where one of the shapes has the columns. */
  RowLayout layoutOf(TableShape shape) {
    List<Type> types = new ArrayList<>();
    List<String> stored = new ArrayList<>();
    for (Type first : kept.values()) {
      Optional<Type> own = field(shape, first.getName());
      stored.add(own.map(Type::getName).orElse(""));
      Type type = own.or(() -> partition(shape, first.getName())).orElse(first);
      boolean mayBeNull = own.isEmpty() && type.isRepetition(Type.Repetition.REQUIRED);
      types.add(
          ParquetTypes.copy(
              type, first.getName(), mayBeNull ? Type.Repetition.OPTIONAL : type.getRepetition()));
    }
    return new RowLayout(
        wanted,
        image(shape).orElse(null),
        key(shape).orElse(null),
        version(shape).orElse(null),
        new PortableSchema(types),
        stored);
  }

  /** Returns the top-level columns that neither make a picture or its name, nor are kept. */
  List<String> dropped() {
    Set<String> used = new LinkedHashSet<>(kept.keySet());
    for (TableShape shape : shapes) {
      Stream.concat(key(shape).stream(), version(shape).stream())
          .filter(column -> column.path().size() == 1)
          .forEach(column -> used.add(lower(column.name())));
      if (wanted.uri() != null) {
        image(shape).ifPresent(column -> used.add(lower(column.name())));
      }
    }
    return besideImages().stream().filter(name -> used.add(lower(name))).toList();
  }

  /** Returns all top-level names but those that hold nothing else than the image and its path. */
  private List<String> besideImages() {
    Set<String> names = new LinkedHashSet<>();
    for (TableShape shape : shapes) {
      List<String> own = new ArrayList<>(topLevelNames(shape));
      image(shape)
          .filter(image -> wanted.uri() == null && standsAlone(image, shape))
          .ifPresent(image -> own.remove(image.topLevelName()));
      names.addAll(own);
    }
    return List.copyOf(names);
  }

  private static boolean standsAlone(Column image, TableShape shape) {
    return columns(shape).stream()
        .filter(other -> other.topLevelName().equals(image.topLevelName()))
        .map(Column::name)
        .allMatch(name -> name.equals(image.name()) || name.equals(image.siblingName("path")));
  }

  private void keep(String name) {
    if (shapes.stream().flatMap(s -> s.unusable().stream()).anyMatch(name::equalsIgnoreCase)) {
      throw new JobException(
          "The column '%s' of %s has a type that cannot be kept. Cast it to a string in the query."
              .formatted(name, tableName));
    }
    Type type =
        shapes.stream()
            .flatMap(shape -> field(shape, name).or(() -> partition(shape, name)).stream())
            .findFirst()
            .orElseThrow(
                () -> missing("top-level column", name, this::topLevelNames, "--keep-columns"));
    kept.putIfAbsent(lower(name), type);
  }

  /** The column of images, or of their URIs. */
  private Optional<Column> image(TableShape shape) {
    List<Column> all = columns(shape);
    List<Column> usable = all.stream().filter(c -> c.isBinary() || c.isText()).toList();
    if (wanted.uri() != null) {
      return Column.find(usable, wanted.uri());
    }
    List<Column> binary = all.stream().filter(Column::isBinary).toList();
    String name = wanted.content();
    if (name != null) {
      return named(usable, name)
          .or(
              () ->
                  only(binary.stream().filter(c -> lower(c.name()).startsWith(lower(name) + "."))));
    }
    return named(binary.stream().filter(column -> !column.listed()).toList(), "content")
        .or(() -> only(binary.stream().filter(column -> !column.listed())))
        .or(() -> named(binary, "content"))
        .or(() -> only(binary.stream()))
        .or(
            () ->
                Stream.of("content", "image", "images")
                    .filter(usual -> binary.isEmpty())
                    .flatMap(usual -> Column.find(usable, usual).stream())
                    .findFirst());
  }

  private static Optional<Column> named(List<Column> columns, String name) {
    return Column.find(columns, name).or(() -> Column.find(columns, name + ".bytes"));
  }

  private static Optional<Column> only(Stream<Column> columns) {
    List<Column> found = columns.toList();
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  /** A key is one value for the row, or lies beside each image of a list. */
  private Optional<Column> key(TableShape shape) {
    Optional<Column> image = image(shape);
    List<Column> usable =
        columns(shape).stream()
            .filter(key -> !key.listed() || image.filter(i -> RowLayout.pairs(i, key)).isPresent())
            .toList();
    if (wanted.key() != null) {
      return wanted.isKeyedByRow() ? Optional.empty() : Column.find(usable, wanted.key());
    }
    return image
        .filter(content -> wanted.uri() == null)
        .flatMap(
            content ->
                Column.find(usable, content.siblingName("path"))
                    .or(() -> Column.find(usable, "source")));
  }

  private Optional<Column> version(TableShape shape) {
    List<Column> usable = columns(shape).stream().filter(column -> !column.listed()).toList();
    return Optional.ofNullable(wanted.version()).flatMap(name -> Column.find(usable, name));
  }

  private void require(
      Function<TableShape, Optional<Column>> column,
      String kind,
      @Nullable String name,
      String option) {
    if (shapes.stream().map(column).allMatch(Optional::isEmpty)) {
      throw missing(kind, name, s -> columns(s).stream().map(Column::name).toList(), option);
    }
  }

  private JobException missing(
      String kind, @Nullable String name, Function<TableShape, List<String>> names, String option) {
    List<String> present = shapes.stream().map(names).flatMap(List::stream).distinct().toList();
    return new JobException(
        "The table %s has no %s '%s'. It has: %s. Choose with %s."
            .formatted(tableName, kind, name, String.join(", ", present), option));
  }

  private List<String> topLevelNames(TableShape shape) {
    return Stream.of(
            shape.schema().type().getFields().stream().map(Type::getName),
            shape.partitions().stream(),
            shape.unusable().stream())
        .flatMap(names -> names)
        .toList();
  }

  private static Optional<Type> field(TableShape shape, String name) {
    List<Type> fields = shape.schema().type().getFields();
    return fields.stream()
        .filter(field -> field.getName().equals(name))
        .findFirst()
        .or(() -> fields.stream().filter(f -> f.getName().equalsIgnoreCase(name)).findFirst());
  }

  private static Optional<Type> partition(TableShape shape, String name) {
    return shape.partitions().stream()
        .filter(name::equalsIgnoreCase)
        .findFirst()
        .map(ParquetTypes::text);
  }

  private static List<Column> columns(TableShape shape) {
    return Column.of(shape.schema().type());
  }

  private static String lower(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
