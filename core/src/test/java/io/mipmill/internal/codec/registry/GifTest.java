package io.mipmill.internal.codec.registry;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Shape;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GifTest extends ReaderContract {
  /** Red and blue. */
  private static final String PALETTE = "800000" + "ff0000" + "0000ff";

  /** The codes Clear, 1 and End, of three bits each. */
  private static final String ONE_BLUE_PIXEL = "00" + "02024c0100";

  GifTest() {
    super(
        Format.GIF, Sample.exact("palette.interlaced.gif"), Sample.exact("gray.gray-palette.gif"));
  }

  private static byte[] gif(String canvas, String... frames) {
    StringBuilder hex = new StringBuilder("474946383961" + canvas + PALETTE);
    Arrays.stream(frames).forEach(place -> hex.append("2c").append(place).append(ONE_BLUE_PIXEL));
    return HexFormat.of().parseHex(hex + "3b");
  }

  @Test
  void putsTheFirstFrameOnATransparentCanvasAndCountsTheRest() {
    Decoded decoded = Decoded.of(gif("03000200", "0100010001000100", "0000000001000100"));
    assertThat(decoded.header().shape()).isEqualTo(new Shape(3, 2, Layout.RGBA, 8));
    assertThat(decoded.header().frames()).isEqualTo(2);
    assertThat(IntStream.range(0, 6).map(i -> decoded.argb(i % 3, i / 3)))
        .containsExactly(0, 0, 0, 0, 0xff0000ff, 0);
  }

  @Test
  void aTransparentIndexMayLieOutsideThePalette() {
    // The codes Clear, 1, 3 and End.
    String frame = "2c" + "0000000002000100" + "00" + "0202cc0a00";
    String start = "47494638396102000100" + PALETTE + "21f904010000";
    Decoded used = Decoded.of(HexFormat.of().parseHex(start + "0300" + frame + "3b"));
    assertThat(used.argb(0, 0)).isEqualTo(0xff0000ff);
    assertThat(used.argb(1, 0) >>> 24).isZero();
    Decoded unused = Decoded.of(HexFormat.of().parseHex(start + "ff00" + frame + "3b"));
    assertThat(unused.argb(0, 0)).isEqualTo(0xff0000ff);
    assertThat(unused.argb(1, 0) >>> 24).isEqualTo(0xff);
  }

  @Test
  void widensACanvasThatIsTooSmall() {
    assertThat(Decoded.of(gif("00000000", "0000000001000100")).header().shape())
        .isEqualTo(new Shape(1, 1, Layout.RGB, 8));
  }

  /** An encoder may go on with a full table and never clear it. Here every code is a literal. */
  @Test
  void readsPastAFullCodeTable() {
    int pixels = 100 * 100;
    BitSet codes = new BitSet();
    codes.set(2);
    int at = 3;
    for (int i = 0; i < pixels; i++) {
      codes.set(at, i % 3 == 0);
      at += Math.min(12, Integer.SIZE - Integer.numberOfLeadingZeros(5 + i));
    }
    codes.set(at);
    codes.set(at + 2);
    StringBuilder hex =
        new StringBuilder("47494638396164006400" + PALETTE + "2c00000000640064000002");
    byte[] data = codes.toByteArray();
    for (int from = 0; from < data.length; from += 255) {
      int to = Math.min(data.length, from + 255);
      hex.append("%02x".formatted(to - from)).append(HexFormat.of().formatHex(data, from, to));
    }
    Decoded decoded = Decoded.of(HexFormat.of().parseHex(hex + "003b"));
    assertThat(IntStream.range(0, pixels))
        .allMatch(i -> decoded.argb(i % 100, i / 100) == (i % 3 == 0 ? 0xff0000ff : 0xffff0000));
  }

  @Test
  void failsWhenAFrameStopsEarly() {
    Decoded.assertFails(gif("01000200", "0000000001000200"), Reason.CORRUPT, "too few rows");
  }
}
