package io.mipmill.job.parquet;

import org.apache.parquet.example.data.Group;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Copies values out of the rows that Spark reuses, into rows for Parquet's writer. It takes Spark's
 * internal values because they are Parquet's already, such as days and microseconds, where those of
 * a public {@code Row} would have to be converted back.
 */
public final class SparkValues {
  private SparkValues() {}

  /** Returns a value of a row or an array. */
  public static @Nullable Object get(SpecializedGetters values, int index, DataType type) {
    return values.isNullAt(index) ? null : values.get(index, type);
  }

  /** Returns the bytes of a binary or string value. */
  public static byte[] bytes(Object value) {
    return value instanceof UTF8String text ? text.copy().getBytes() : (byte[]) value;
  }

  /** Adds a value to a field whose type {@link ParquetTypes} has paired with the value's. */
  public static void add(Group to, int field, @Nullable Object value, DataType type) {
    if (value == null) {
      return;
    }
    if (to.getType().getType(field).isRepetition(Type.Repetition.REPEATED)) {
      ArrayData values = (ArrayData) value;
      DataType element = ((ArrayType) type).elementType();
      for (int i = 0; i < values.numElements(); i++) {
        addOne(to, field, values.get(i, element), element);
      }
    } else {
      addOne(to, field, value, type);
    }
  }

  private static void addOne(Group to, int field, Object value, DataType type) {
    if (type instanceof UserDefinedType<?> custom) {
      addOne(to, field, value, custom.sqlType());
    } else if (type instanceof StructType struct) {
      Group group = to.addGroup(field);
      for (int i = 0; i < struct.fields().length; i++) {
        copy((InternalRow) value, i, struct.fields()[i].dataType(), group, i);
      }
    } else if (type instanceof ArrayType array) {
      Group list = to.addGroup(field);
      ArrayData values = (ArrayData) value;
      for (int i = 0; i < values.numElements(); i++) {
        copy(values, i, array.elementType(), list.addGroup(0), 0);
      }
    } else if (type instanceof MapType map) {
      Group pairs = to.addGroup(field);
      MapData values = (MapData) value;
      for (int i = 0; i < values.numElements(); i++) {
        Group pair = pairs.addGroup(0);
        copy(values.keyArray(), i, map.keyType(), pair, 0);
        copy(values.valueArray(), i, map.valueType(), pair, 1);
      }
    } else {
      addPrimitive(to, field, value);
    }
  }

  private static void copy(SpecializedGetters from, int index, DataType type, Group to, int field) {
    add(to, field, get(from, index, type), type);
  }

  /** Adds a value that is neither a struct, a list nor a map. */
  public static void addPrimitive(Group to, int field, Object value) {
    PrimitiveType type = to.getType().getType(field).asPrimitiveType();
    switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> to.add(field, (boolean) value);
      case INT32 -> to.add(field, (int) integer(value));
      case INT64 -> to.add(field, integer(value));
      case FLOAT -> to.add(field, (float) value);
      case DOUBLE -> to.add(field, (double) value);
      case INT96, BINARY, FIXED_LEN_BYTE_ARRAY -> {
        byte[] bytes =
            value instanceof Decimal decimal
                ? decimal.toJavaBigDecimal().unscaledValue().toByteArray()
                : bytes(value);
        to.add(field, Binary.fromConstantByteArray(bytes));
      }
    }
  }

  private static long integer(Object value) {
    return value instanceof Decimal decimal
        ? decimal.toUnscaledLong()
        : ((Number) value).longValue();
  }
}
