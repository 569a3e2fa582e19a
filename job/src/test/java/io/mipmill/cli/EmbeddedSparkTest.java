package io.mipmill.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.junit.jupiter.api.Test;

class EmbeddedSparkTest {
  @Test
  void theDriverIsAtTheAddressThatReachesTheFirstUsableMaster() throws IOException {
    try (ServerSocket master = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      assertThat(EmbeddedSpark.addressTowards("spark://no-port,127.0.0.1:" + master.getLocalPort()))
          .isEqualTo("127.0.0.1");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> EmbeddedSpark.addressTowards("spark://no-port"))
        .withMessageContaining("spark://no-port");
  }
}
