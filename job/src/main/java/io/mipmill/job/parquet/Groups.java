package io.mipmill.job.parquet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.JulianFields;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;

/** Carries values of any Parquet type from one row to another, or to JSON. */
public final class Groups {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  private Groups() {}

  /** Copies all values of a field to a field of the same type. */
  public static void copyField(Group from, int field, Group to, int target) {
    Type type = from.getType().getType(field);
    for (int i = 0; i < from.getFieldRepetitionCount(field); i++) {
      if (!type.isPrimitive()) {
        to.add(target, from.getGroup(field, i));
        continue;
      }
      switch (type.asPrimitiveType().getPrimitiveTypeName()) {
        case BOOLEAN -> to.add(target, from.getBoolean(field, i));
        case INT32 -> to.add(target, from.getInteger(field, i));
        case INT64 -> to.add(target, from.getLong(field, i));
        case FLOAT -> to.add(target, from.getFloat(field, i));
        case DOUBLE -> to.add(target, from.getDouble(field, i));
        case INT96 -> to.add(target, from.getInt96(field, i));
        case BINARY, FIXED_LEN_BYTE_ARRAY -> to.add(target, from.getBinary(field, i));
      }
    }
  }

  /** Returns a row or struct as an object. Lists become arrays, and raw bytes Base64. */
  public static ObjectNode toJson(Group group) {
    ObjectNode json = JSON.objectNode();
    for (int field = 0; field < group.getType().getFieldCount(); field++) {
      json.set(group.getType().getFieldName(field), field(group, field));
    }
    return json;
  }

  private static JsonNode field(Group group, int field) {
    int count = group.getFieldRepetitionCount(field);
    if (!group.getType().getType(field).isRepetition(Type.Repetition.REPEATED)) {
      return count == 0 ? JSON.nullNode() : value(group, field, 0);
    }
    ArrayNode values = JSON.arrayNode();
    for (int i = 0; i < count; i++) {
      values.add(value(group, field, i));
    }
    return values;
  }

  private static JsonNode value(Group group, int field, int i) {
    Type type = group.getType().getType(field);
    if (type.isPrimitive()) {
      return primitive(group, field, i, type.asPrimitiveType());
    }
    // Parquet wraps a list or map in one group, and each element of a list in another.
    Group inner = group.getGroup(field, i);
    GroupType struct = type.asGroupType();
    boolean isWrapper =
        struct.getFieldCount() == 1
            && (struct.getLogicalTypeAnnotation() != null
                || struct.isRepetition(Type.Repetition.REPEATED));
    return isWrapper ? field(inner, 0) : toJson(inner);
  }

  private static JsonNode primitive(Group group, int field, int i, PrimitiveType type) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> JSON.booleanNode(group.getBoolean(field, i));
      case FLOAT -> JSON.numberNode(group.getFloat(field, i));
      case DOUBLE -> JSON.numberNode(group.getDouble(field, i));
      case INT32 ->
          meaning instanceof DateLogicalTypeAnnotation
              ? JSON.textNode(type.stringifier().stringify(group.getInteger(field, i)))
              : integer(group.getInteger(field, i), meaning);
      case INT64 ->
          meaning instanceof TimestampLogicalTypeAnnotation
              ? JSON.textNode(type.stringifier().stringify(group.getLong(field, i)))
              : integer(group.getLong(field, i), meaning);
      case INT96 -> JSON.textNode(instant(group.getInt96(field, i)).toString());
      case BINARY, FIXED_LEN_BYTE_ARRAY -> binary(group.getBinary(field, i), type);
    };
  }

  private static JsonNode binary(Binary value, PrimitiveType type) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    if (meaning instanceof DecimalLogicalTypeAnnotation) {
      return number(new BigInteger(value.getBytes()), meaning);
    }
    return meaning == null
        ? JSON.binaryNode(value.getBytes())
        : JSON.textNode(type.stringifier().stringify(value));
  }

  private static JsonNode integer(long bits, LogicalTypeAnnotation meaning) {
    BigInteger value = BigInteger.valueOf(bits);
    return meaning instanceof IntLogicalTypeAnnotation type && !type.isSigned()
        ? JSON.numberNode(value.mod(BigInteger.TWO.pow(type.getBitWidth())))
        : number(value, meaning);
  }

  private static JsonNode number(BigInteger unscaled, LogicalTypeAnnotation meaning) {
    return meaning instanceof DecimalLogicalTypeAnnotation decimal
        ? JSON.numberNode(new BigDecimal(unscaled, decimal.getScale()))
        : JSON.numberNode(unscaled);
  }

  /** Reads the legacy timestamp that Spark still writes by default. */
  public static Instant instant(Binary int96) {
    NanoTime time = NanoTime.fromBinary(int96);
    return LocalDate.EPOCH
        .with(JulianFields.JULIAN_DAY, time.getJulianDay())
        .atStartOfDay()
        .toInstant(ZoneOffset.UTC)
        .plusNanos(time.getTimeOfDayNanos());
  }
}
