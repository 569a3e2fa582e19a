package io.mipmill.job.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class RetriesTest {
  private static final Duration PATIENCE = Duration.ofMillis(300);
  private static final Location SHARD = new Location("s3a://bucket", "/shard.tar");

  private final AtomicInteger attempts = new AtomicInteger();

  @Test
  void aLongUploadThatBreaksOffIsRepeated() throws IOException {
    uploadFailingLateWith(new SocketException("Connection reset"));

    assertThat(attempts).hasValue(2);
  }

  @Test
  void timeSpentOnAMuteStoreCounts() {
    assertThatThrownBy(() -> uploadFailingLateWith(new SocketTimeoutException("Read timed out")))
        .isInstanceOf(StoreFault.class)
        .hasMessageContaining("Read timed out. Gave up after");
    assertThat(attempts).hasValue(1);
  }

  private void uploadFailingLateWith(IOException fault) throws IOException {
    long late = System.nanoTime() + 2 * PATIENCE.toNanos();
    new Retries(new HadoopStore(SHARD.root(), Map.of()), new Secrets(Map.of()), PATIENCE)
        .run(
            Retries.Purpose.WRITE,
            SHARD,
            () -> {
              if (attempts.incrementAndGet() == 1) {
                while (System.nanoTime() < late) {
                  LockSupport.parkNanos(late - System.nanoTime());
                }
                throw fault;
              }
            });
  }
}
