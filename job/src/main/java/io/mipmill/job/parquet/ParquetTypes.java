package io.mipmill.job.parquet;

import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BINARY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BOOLEAN;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.DOUBLE;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.FLOAT;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT32;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT64;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Type.Repetition;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;
import org.jspecify.annotations.Nullable;

/** Translates between Parquet's types and Spark's. */
public final class ParquetTypes {
  private ParquetTypes() {}

  /**
   * Returns the type under which Spark reads a field's values as they are stored: a timestamp as a
   * long, text as bytes. Spark's own choice would refuse nanoseconds, times and UUIDs, and widen
   * unsigned numbers, and a kept column is to come out as it went in.
   */
  public static DataType asStored(Type field) {
    DataType value = valueOf(field);
    return field.isRepetition(Repetition.REPEATED) ? DataTypes.createArrayType(value) : value;
  }

  private static DataType valueOf(Type field) {
    if (field.isPrimitive()) {
      return switch (field.asPrimitiveType().getPrimitiveTypeName()) {
        case BOOLEAN -> DataTypes.BooleanType;
        case INT32 -> DataTypes.IntegerType;
        case INT64 -> DataTypes.LongType;
        case FLOAT -> DataTypes.FloatType;
        case DOUBLE -> DataTypes.DoubleType;
        case INT96, BINARY, FIXED_LEN_BYTE_ARRAY -> DataTypes.BinaryType;
      };
    }
    GroupType group = field.asGroupType();
    Optional<Type> element = elementOf(group);
    if (element.isPresent()) {
      return DataTypes.createArrayType(asStored(element.get()));
    }
    if (isMap(group)) {
      GroupType pair = group.getType(0).asGroupType();
      return DataTypes.createMapType(asStored(pair.getType(0)), asStored(pair.getType(1)));
    }
    return DataTypes.createStructType(
        group.getFields().stream()
            .map(inner -> DataTypes.createStructField(inner.getName(), asStored(inner), true))
            .toList());
  }

  /** Returns the element of a list in the standard form. Older forms pass for structs. */
  public static Optional<Type> elementOf(GroupType group) {
    if (!LogicalTypeAnnotation.listType().equals(group.getLogicalTypeAnnotation())
        || group.getType(0).isPrimitive()) {
      return Optional.empty();
    }
    GroupType repeated = group.getType(0).asGroupType();
    boolean isOlder =
        repeated.getFieldCount() > 1
            || repeated.getName().equals("array")
            || repeated.getName().equals(group.getName() + "_tuple");
    return isOlder ? Optional.empty() : Optional.of(repeated.getType(0));
  }

  /** Returns whether a group is a map. */
  public static boolean isMap(GroupType group) {
    return group.getLogicalTypeAnnotation() != null
        && group.getLogicalTypeAnnotation().toString().startsWith("MAP")
        && !group.getType(0).isPrimitive()
        && group.getType(0).asGroupType().getFieldCount() == 2;
  }

  /** Returns the optional field that stores values of Spark's, unless Parquet has none for them. */
  public static Optional<Type> field(String name, DataType type) {
    if (type instanceof UserDefinedType<?> custom) {
      return field(name, custom.sqlType());
    }
    if (type instanceof ArrayType array) {
      return field("element", array.elementType())
          .map(element -> Types.optionalList().element(element).named(name));
    }
    if (type instanceof MapType map) {
      Optional<Type> value = field("value", map.valueType());
      return field("key", map.keyType())
          .map(key -> copy(key, "key", Repetition.REQUIRED))
          .flatMap(key -> value.map(v -> Types.optionalMap().key(key).value(v).named(name)));
    }
    if (type instanceof StructType struct) {
      List<Type> fields = new ArrayList<>();
      for (StructField inner : struct.fields()) {
        field(inner.name(), inner.dataType()).ifPresent(fields::add);
      }
      return fields.isEmpty() || fields.size() < struct.fields().length
          ? Optional.empty()
          : Optional.of(new GroupType(Repetition.OPTIONAL, name, fields));
    }
    return Optional.ofNullable(primitive(name, type));
  }

  private static @Nullable Type primitive(String name, DataType type) {
    if (type instanceof DecimalType decimal) {
      int digits = decimal.precision();
      return optional(
          name,
          digits <= 9 ? INT32 : digits <= 18 ? INT64 : BINARY,
          LogicalTypeAnnotation.decimalType(decimal.scale(), digits));
    }
    return switch (type instanceof StringType ? "string" : type.typeName()) {
      case "string" -> optional(name, BINARY, LogicalTypeAnnotation.stringType());
      case "binary" -> optional(name, BINARY, null);
      case "boolean" -> optional(name, BOOLEAN, null);
      case "byte" -> optional(name, INT32, LogicalTypeAnnotation.intType(8, true));
      case "short" -> optional(name, INT32, LogicalTypeAnnotation.intType(16, true));
      case "integer", "void" -> optional(name, INT32, null);
      case "long" -> optional(name, INT64, null);
      case "float" -> optional(name, FLOAT, null);
      case "double" -> optional(name, DOUBLE, null);
      case "date" -> optional(name, INT32, LogicalTypeAnnotation.dateType());
      case "timestamp" ->
          optional(name, INT64, LogicalTypeAnnotation.timestampType(true, TimeUnit.MICROS));
      case "timestamp_ntz" ->
          optional(name, INT64, LogicalTypeAnnotation.timestampType(false, TimeUnit.MICROS));
      default -> null;
    };
  }

  /** Returns an optional field of text. */
  public static Type text(String name) {
    return optional(name, BINARY, LogicalTypeAnnotation.stringType());
  }

  private static Type optional(
      String name, PrimitiveTypeName stored, @Nullable LogicalTypeAnnotation meaning) {
    return Types.optional(stored).as(meaning).named(name);
  }

  /** Returns a field of the same type under another name and repetition. */
  public static Type copy(Type field, String name, Repetition repetition) {
    if (!field.isPrimitive()) {
      return Types.buildGroup(repetition)
          .as(field.getLogicalTypeAnnotation())
          .addFields(field.asGroupType().getFields().toArray(Type[]::new))
          .named(name);
    }
    PrimitiveType primitive = field.asPrimitiveType();
    return Types.primitive(primitive.getPrimitiveTypeName(), repetition)
        .length(primitive.getTypeLength())
        .as(field.getLogicalTypeAnnotation())
        .named(name);
  }
}
