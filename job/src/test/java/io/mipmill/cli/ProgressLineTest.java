package io.mipmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class ProgressLineTest {
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private long seconds;

  @Test
  void showsCountRateAndTimeLeftByCost() {
    try (ProgressLine line = line(false)) {
      line.progress("resize", 0, 2000, 0);
      seconds = 40;
      line.progress("resize", 1000, 2000, 0.25);
    }
    assertThat(err.toString(UTF_8))
        .isEqualTo("resize: 1,000/2,000, 25.0 images/s, 2 min 0 s left\n");
  }

  @Test
  void anHourGivesALogALineAMinuteAndTheFinalCount() {
    try (ProgressLine line = line(false)) {
      for (; seconds <= 3600; seconds++) {
        line.progress("resize", seconds, -1, -1);
      }
    }
    assertThat(err.toString(UTF_8).lines()).hasSizeBetween(60, 70);
    assertThat(err.toString(UTF_8)).endsWith("resize: 3,600, 1.0 images/s\n").doesNotContain("\r");
  }

  @Test
  void aTerminalKeepsNothingButNotices() {
    try (ProgressLine line = line(true)) {
      line.progress("list", 0, -1, -1);
      line.notice("slow \033[2J");
    }
    assertThat(err.toString(UTF_8))
        .isEqualTo("\r\033[Klist...\r\033[Kmipmill: slow \\x1b[2J\n\r\033[K");
  }

  private ProgressLine line(boolean redraw) {
    return new ProgressLine(
        new PrintStream(err, true, UTF_8), redraw, () -> seconds * 1_000_000_000);
  }
}
