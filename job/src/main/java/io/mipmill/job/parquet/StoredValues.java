package io.mipmill.job.parquet;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.ArrayBasedMapData;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * Gives the values of a Parquet row as a scan of Spark's does under {@link ParquetTypes#asStored}.
 * It undoes {@link SparkValues}. A path of names leads into structs, and through lists of them.
 */
public final class StoredValues {
  private StoredValues() {}

  /** Returns the type of what {@link #at} gives. */
  public static DataType typeAt(GroupType schema, List<String> path) {
    return path.isEmpty() ? DataTypes.NullType : typeOf(schema.getType(path.get(0)), rest(path));
  }

  private static DataType typeOf(Type field, List<String> path) {
    if (path.isEmpty()) {
      return ParquetTypes.asStored(field);
    }
    Optional<Type> element = ParquetTypes.elementOf(field.asGroupType());
    DataType one =
        element.isPresent()
            ? DataTypes.createArrayType(typeOf(element.get(), path))
            : typeAt(field.asGroupType(), path);
    return field.isRepetition(Type.Repetition.REPEATED) ? DataTypes.createArrayType(one) : one;
  }

  /** Returns the value at a path, and null for the empty path. */
  public static @Nullable Object at(Group row, List<String> path) {
    return path.isEmpty() ? null : field(row, row.getType().getFieldIndex(path.get(0)), rest(path));
  }

  private static @Nullable Object field(Group group, int field, List<String> path) {
    int count = group.getFieldRepetitionCount(field);
    if (group.getType().getType(field).isRepetition(Type.Repetition.REPEATED)) {
      return array(count, i -> value(group, field, i, path));
    }
    return count == 0 ? null : value(group, field, 0, path);
  }

  private static @Nullable Object value(Group group, int field, int index, List<String> path) {
    Type type = group.getType().getType(field);
    if (!type.isPrimitive()) {
      return nested(group.getGroup(field, index), path);
    }
    return switch (type.asPrimitiveType().getPrimitiveTypeName()) {
      case BOOLEAN -> Boolean.valueOf(group.getBoolean(field, index));
      case INT32 -> Integer.valueOf(group.getInteger(field, index));
      case INT64 -> Long.valueOf(group.getLong(field, index));
      case FLOAT -> Float.valueOf(group.getFloat(field, index));
      case DOUBLE -> Double.valueOf(group.getDouble(field, index));
      case INT96 -> group.getInt96(field, index).getBytes();
      case BINARY, FIXED_LEN_BYTE_ARRAY -> group.getBinary(field, index).getBytes();
    };
  }

  private static @Nullable Object nested(Group group, List<String> path) {
    GroupType type = group.getType();
    if (ParquetTypes.elementOf(type).isPresent()) {
      return entries(group, 0, path);
    }
    if (ParquetTypes.isMap(type)) {
      return new ArrayBasedMapData(entries(group, 0, path), entries(group, 1, path));
    }
    return path.isEmpty()
        ? new GenericInternalRow(values(type.getFieldCount(), i -> field(group, i, path)))
        : at(group, path);
  }

  /** One field of each entry of a list or map. */
  private static ArrayData entries(Group group, int field, List<String> path) {
    return array(group.getFieldRepetitionCount(0), i -> field(group.getGroup(0, i), field, path));
  }

  private static ArrayData array(int count, IntFunction<@Nullable Object> value) {
    return new GenericArrayData(values(count, value));
  }

  private static Object[] values(int count, IntFunction<@Nullable Object> value) {
    return IntStream.range(0, count).mapToObj(value).toArray();
  }

  private static List<String> rest(List<String> path) {
    return path.subList(1, path.size());
  }
}
