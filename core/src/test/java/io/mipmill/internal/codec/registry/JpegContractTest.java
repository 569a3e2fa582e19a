package io.mipmill.internal.codec.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.pixel.ImageException;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class JpegContractTest extends ReaderContract {
  private static final Sample[] SAMPLES = {
    Sample.lossy("rgb.baseline.jpg", 12),
    Sample.lossy("rgb.progressive.jpg", 12),
    Sample.lossy("gray.one-channel.jpg", 2),
    Sample.lossy("rgb.arithmetic.jpg", 12),
    Sample.lossy("rgb.arithmetic-progressive.jpg", 12),
    Sample.lossy("rgb.restarts.jpg", 12),
    Sample.lossy("rgb.not-ycbcr.jpg", 4),
    Sample.lossy("rgb.scan-per-channel.jpg", 12),
    Sample.lossy("rgb.sampled-1x1.jpg", 6),
    Sample.lossy("rgb.sampled-2x1.jpg", 12),
    Sample.lossy("rgb.sampled-1x2.jpg", 12),
    // Chroma is repeated, not interpolated, over three or four pixels of a steep ramp.
    Sample.lossy("rgb.sampled-3x1.jpg", 18),
    Sample.lossy("rgb.sampled-4x2.jpg", 18)
  };

  JpegContractTest() {
    super(Format.JPEG, SAMPLES);
  }

  /** A cut within the last unit of blocks is read too, but never in silence. */
  @TestFactory
  @Override
  Stream<DynamicTest> failsAsTruncatedWhenCut() {
    return Stream.of(SAMPLES)
        .map(each -> dynamicTest(each.name(), () -> cut(Sample.bytes(each.name()))));
  }

  private static void cut(byte[] file) {
    Decoded whole = Decoded.of(file);
    int failures = 0;
    for (int length = 32; length < file.length; length += 1 + file.length / 40) {
      try {
        Decoded read = Decoded.of(Arrays.copyOf(file, length));
        if (read.warnings().isEmpty()) {
          assertThat(read.samples()).isEqualTo(whole.samples());
        } else {
          assertThat(read.warnings()).singleElement().asString().contains("its last block");
          // The last unit of any sample lies right of these columns or below these rows.
          for (int i = 0; i < Drawing.WIDTH * Drawing.HEIGHT; i++) {
            int x = i % Drawing.WIDTH;
            int y = i / Drawing.WIDTH;
            if (x < 23 || y < 15) {
              assertThat(read.argb(x, y)).isEqualTo(whole.argb(x, y));
            }
          }
        }
      } catch (ImageException e) {
        assertThat(e.reason()).as(e.getMessage()).isEqualTo(Reason.TRUNCATED);
        failures++;
      }
    }
    assertThat(failures).isPositive();
  }
}
