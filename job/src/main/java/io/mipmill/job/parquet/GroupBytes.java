package io.mipmill.job.parquet;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.Type;

/**
 * The values of one row as bytes, to digest them or to carry them through a shuffle. Stamps depend
 * on this form, so a change to it redoes every row that has kept columns.
 */
public final class GroupBytes {
  private GroupBytes() {}

  /** Returns, for each field, the number of its values and then the values. */
  public static byte[] of(Group row) {
    var bytes = new ByteArrayOutputStream();
    try {
      write(row, new DataOutputStream(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Undoes {@link #of}. */
  public static Group toGroup(byte[] bytes, GroupType type) throws IOException {
    Group row = new SimpleGroup(type);
    read(new DataInputStream(new ByteArrayInputStream(bytes)), row);
    return row;
  }

  private static void write(Group row, DataOutputStream out) throws IOException {
    for (int field = 0; field < row.getType().getFieldCount(); field++) {
      Type type = row.getType().getType(field);
      int count = row.getFieldRepetitionCount(field);
      out.writeInt(count);
      for (int i = 0; i < count; i++) {
        if (!type.isPrimitive()) {
          write(row.getGroup(field, i), out);
          continue;
        }
        switch (type.asPrimitiveType().getPrimitiveTypeName()) {
          case BOOLEAN -> out.writeBoolean(row.getBoolean(field, i));
          case INT32 -> out.writeInt(row.getInteger(field, i));
          case INT64 -> out.writeLong(row.getLong(field, i));
          case FLOAT -> out.writeFloat(row.getFloat(field, i));
          case DOUBLE -> out.writeDouble(row.getDouble(field, i));
          case INT96 -> write(row.getInt96(field, i), out);
          case BINARY, FIXED_LEN_BYTE_ARRAY -> write(row.getBinary(field, i), out);
        }
      }
    }
  }

  private static void write(Binary value, DataOutputStream out) throws IOException {
    out.writeInt(value.length());
    out.write(value.getBytesUnsafe());
  }

  private static void read(DataInputStream in, Group row) throws IOException {
    for (int field = 0; field < row.getType().getFieldCount(); field++) {
      Type type = row.getType().getType(field);
      for (int left = in.readInt(); left > 0; left--) {
        if (!type.isPrimitive()) {
          read(in, row.addGroup(field));
          continue;
        }
        switch (type.asPrimitiveType().getPrimitiveTypeName()) {
          case BOOLEAN -> row.add(field, in.readBoolean());
          case INT32 -> row.add(field, in.readInt());
          case INT64 -> row.add(field, in.readLong());
          case FLOAT -> row.add(field, in.readFloat());
          case DOUBLE -> row.add(field, in.readDouble());
          case INT96, BINARY, FIXED_LEN_BYTE_ARRAY ->
              row.add(field, Binary.fromConstantByteArray(in.readNBytes(in.readInt())));
        }
      }
    }
  }
}
