package io.mipmill.job.parquet;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.apache.parquet.format.Util;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/**
 * A Parquet schema that can be sent to a task. It travels as an empty footer, since Parquet cannot
 * parse its own text form if a name has a space.
 */
public final class PortableSchema implements Serializable {
  private static final long serialVersionUID = 1L;

  private transient MessageType type;

  /** Makes a schema of these top-level fields. */
  public PortableSchema(List<Type> fields) {
    type = new MessageType("row", fields);
  }

  /** Returns the schema. */
  public MessageType type() {
    return type;
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    var footer = new ParquetMetadata(new FileMetaData(type, Map.of(), ""), List.of());
    var bytes = new ByteArrayOutputStream();
    Util.writeFileMetaData(new ParquetMetadataConverter().toParquetMetadata(1, footer), bytes);
    out.writeObject(bytes.toByteArray());
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    var bytes = new ByteArrayInputStream((byte[]) in.readObject());
    type =
        new ParquetMetadataConverter()
            .fromParquetMetadata(Util.readFileMetaData(bytes))
            .getFileMetaData()
            .getSchema();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof PortableSchema schema && toString().equals(schema.toString());
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  @Override
  public String toString() {
    return type.toString();
  }
}
