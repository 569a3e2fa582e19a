package io.mipmill.job.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mipmill.job.storage.Retries.Purpose;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The faults are staged; what is asked beside them goes to a Hadoop file system on local disk. */
class RetriesTest {
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  @TempDir Path folder;
  private Duration now = Duration.ZERO;
  private int attempts;
  private Retries retries;
  private Location file;

  @BeforeEach
  void connect() {
    var time =
        new Retries.Time() {
          @Override
          public long nanos() {
            return now.toNanos();
          }

          @Override
          public void sleep(long millis) {
            now = now.plusMillis(millis);
          }
        };
    var store =
        new HadoopStore(Location.LOCAL, Map.of("fs.file.impl", RawLocalFileSystem.class.getName()));
    retries = new Retries(store, new Secrets(Map.of()), PATIENCE, time);
    file = new Location(Location.LOCAL, folder + "/file");
  }

  @Test
  void aLongUploadThatBreaksOffIsRepeated() throws IOException {
    uploadFailingLateWith(new SocketException("Connection reset"));

    assertThat(attempts).isEqualTo(2);
  }

  @Test
  void timeSpentOnAMuteStoreCounts() {
    assertThatThrownBy(() -> uploadFailingLateWith(new SocketTimeoutException("Read timed out")))
        .isInstanceOf(StoreFault.class)
        .hasMessageContaining("Read timed out. Gave up after 40 s");
    assertThat(attempts).isEqualTo(1);
  }

  @Test
  void anOutageEndsTheJobAfterItsPatienceAndThenAtOnce() {
    assertThatThrownBy(() -> readFailingWith(new ConnectException("Connection refused")))
        .isInstanceOf(StoreFault.class);
    assertThat(now).isBetween(PATIENCE, PATIENCE.plusSeconds(4));

    attempts = 0;
    assertThatThrownBy(() -> readFailingWith(new IOException())).isInstanceOf(StoreFault.class);
    assertThat(attempts).isZero();
  }

  @Test
  void aLostStripeFailsAloneAndAtOnce() {
    assertThatThrownBy(() -> readFailingWith(new IOException("3 missing blocks, the stripe is: x")))
        .isInstanceOf(FileFault.class);
    assertThat(attempts).isEqualTo(1);
  }

  @Test
  void aRefusalThatAConnectorHasWrappedFailsAloneAndSoon() {
    assertThatThrownBy(() -> readFailingWith(new IOException(new HttpFault(409))))
        .isInstanceOf(FileFault.class);
    assertThat(now).isLessThan(Duration.ofSeconds(1));
  }

  @Test
  void aFaultOfAnUnknownKindFailsAloneIfTheStoreAnswers() {
    assertThatThrownBy(() -> readFailingWith(new IOException("something new")))
        .isInstanceOf(FileFault.class);
    assertThat(now).isGreaterThanOrEqualTo(PATIENCE);
  }

  @Test
  void aFileThatIsAlwaysBusyFailsAloneIfAnotherCanBeRead() throws IOException {
    Path other = Files.writeString(folder.resolve("other"), "content");
    retries.hasRead(Entry.file(LocalNames.toLocation(other), 7, 0, ""));

    assertThatThrownBy(() -> readFailingWith(new HttpFault(503))).isInstanceOf(FileFault.class);
  }

  private void readFailingWith(IOException fault) throws IOException {
    retries.run(
        Purpose.READ,
        file,
        () -> {
          attempts++;
          throw fault;
        });
  }

  private void uploadFailingLateWith(IOException fault) throws IOException {
    retries.run(
        Purpose.WRITE,
        file,
        () -> {
          if (++attempts == 1) {
            now = now.plus(PATIENCE.multipliedBy(2));
            throw fault;
          }
        });
  }

  /** Shaped like the exceptions of Azure's and Google's clients. */
  public static final class HttpFault extends IOException {
    private static final long serialVersionUID = 1L;

    private final int status;

    HttpFault(int status) {
      this.status = status;
    }

    public int getStatusCode() {
      return status;
    }
  }
}
