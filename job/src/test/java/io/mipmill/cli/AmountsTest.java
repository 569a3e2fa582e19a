package io.mipmill.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AmountsTest {
  @ParameterizedTest
  @CsvSource({"123,123", "5 B,5", "50MB,50000000", "2GiB,2147483648", "1.5k,1536", "1_000,1000"})
  void readsBytes(String text, long bytes) {
    assertThat(Amounts.bytes(JobOption.MAX_BYTES, text)).isEqualTo(bytes);
  }

  @ParameterizedTest
  @CsvSource({"640px,640", "0.5MP,500000", "1G,1000000000", "1e9,1000000000"})
  void readsPixels(String text, long pixels) {
    assertThat(Amounts.pixels(JobOption.MAX_PIXELS, text)).isEqualTo(pixels);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0", "-1", "1,5MB", "5MP", "5iB"})
  void refusesWhatIsNoNumberOfBytes(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Amounts.bytes(JobOption.MAX_BYTES, text))
        .withMessageContainingAll("--max-bytes", "'" + text + "'");
  }
}
