package io.mipmill.job.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;

class GroupsTest {
  @Test
  void unsignedNumbersKeepTheirValue() {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            """
            message row {
              required int32 crc (UINT_32);
              required int64 hash (UINT_64);
              required int64 signed (INT_64);
            }
            """);
    Group row = new SimpleGroup(schema).append("crc", -1).append("hash", -1L).append("signed", -1L);
    assertThat(Groups.toJson(row))
        .hasToString("{\"crc\":4294967295,\"hash\":18446744073709551615,\"signed\":-1}");
  }
}
