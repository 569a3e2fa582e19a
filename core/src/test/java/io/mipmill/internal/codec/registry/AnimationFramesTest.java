package io.mipmill.internal.codec.registry;

import static io.mipmill.internal.codec.registry.PngFiles.chunk;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mipmill.internal.codec.Animated;
import io.mipmill.internal.codec.Animation;
import io.mipmill.internal.codec.AnimationFrame;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.pixel.ImageException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Animations of three pixels in a row, built from the specifications. */
class AnimationFramesTest {
  private static final String RED = "ff0000ff";
  private static final String GREEN = "00ff00ff";
  private static final String BLUE = "0000ffff";
  private static final String CLEAR = "00000000";

  private static byte[] control(int left, int width, int hundredths, int disposal, int blend) {
    ByteBuffer fields =
        ByteBuffer.allocate(26).putInt(0).putInt(width).putInt(1).putInt(left).putInt(0);
    return chunk(
        "fcTL",
        fields
            .putShort((short) hundredths)
            .putShort((short) 0)
            .put((byte) disposal)
            .put((byte) blend)
            .array());
  }

  private static byte[] frame(String pixels) {
    return chunk(
        "fdAT",
        BoxFiles.join(new byte[4], PngFiles.deflate(HexFormat.of().parseHex("00" + pixels))));
  }

  /** Its still picture is no frame. */
  static byte[] apng(int frames) {
    return PngFiles.file(
        PngFiles.header(3, 1, 8, 6),
        chunk("acTL", frames, 2),
        PngFiles.data("00" + GREEN.repeat(3)),
        control(0, 3, 5, 0, 0),
        frame(RED.repeat(3)),
        control(1, 1, 0, 2, 1),
        frame("0000ff33"),
        control(2, 1, 5, 1, 0),
        frame("00ff0033"),
        control(0, 1, 5, 0, 1),
        frame(BLUE));
  }

  /**
   * Returns a frame of indices into red, green, blue and a transparent colour, each after a clear
   * code.
   */
  private static String gifFrame(int left, int hundredths, int disposal, int... indices) {
    long codes = 0;
    for (int i = 0; i < indices.length; i++) {
      codes |= (4L | (long) indices[i] << 3) << 6 * i;
    }
    codes |= 5L << 6 * indices.length;
    return "21f904%02x%02x000300".formatted(disposal << 2 | 1, hundredths)
        + "2c%02x000000%02x00010000".formatted(left, indices.length)
        + "0204%08x00".formatted(Integer.reverseBytes((int) codes));
  }

  static byte[] gif(String loop) {
    return HexFormat.of()
        .parseHex(
            "474946383961"
                + "03000100810000"
                + "ff000000ff000000ff000000"
                + (loop.isEmpty() ? "" : "21ff0b4e45545343415045322e300301" + loop + "00")
                + gifFrame(0, 5, 1, 0, 0, 0)
                + gifFrame(0, 1, 3, 3, 2)
                + gifFrame(2, 5, 2, 1, 1)
                + gifFrame(0, 5, 1, 2)
                + "3b");
  }

  private static List<String> play(byte[] file) {
    List<String> shown = new ArrayList<>();
    try (Decoder decoder = Decoded.open(file);
        Animation animation = ((Animated) decoder).animation()) {
      byte[] row = new byte[animation.header().shape().rowBytes()];
      for (AnimationFrame frame = animation.next(); frame != null; frame = animation.next()) {
        frame.rows().read(row);
        shown.add(HexFormat.of().formatHex(row) + " " + frame.millis());
      }
      shown.add(animation.plays() + " plays");
    }
    return shown;
  }

  @Test
  void anApngIsBlendedAndDisposedOf() {
    assertThat(play(apng(4)))
        .containsExactly(
            RED + RED + RED + " 50",
            RED + "cc0033ff" + RED + " 100",
            RED + RED + "00ff0033" + " 50",
            BLUE + RED + CLEAR + " 50",
            "2 plays");
  }

  @Test
  void soIsAGifWhoseFrameReachesPastItsCanvas() {
    assertThat(play(gif("0000")))
        .containsExactly(
            RED + RED + RED + " 50",
            RED + BLUE + RED + " 100",
            RED + RED + GREEN + " 50",
            BLUE + RED + CLEAR + " 50",
            "0 plays");
  }

  @Test
  void aGifCountsItsRepeatsAndNotItsPlays() {
    assertThat(play(gif("0200"))).endsWith("3 plays");
    assertThat(play(gif(""))).endsWith("1 plays");
  }

  @Test
  void missingFramesAreAFault() {
    assertThatThrownBy(() -> play(apng(5)))
        .isInstanceOf(ImageException.class)
        .hasMessageContaining("4 of its 5 frames");
    byte[] cut = Arrays.copyOf(apng(4), apng(4).length - 24);
    assertThatThrownBy(() -> play(cut))
        .isInstanceOf(ImageException.class)
        .hasMessageContaining("ends at byte");
  }

  @Test
  void aGifThatEndsWithinALaterFrameIsNotPlayedShort() {
    byte[] whole = gif("");
    int frame = gifFrame(0, 5, 1, 2).length() / 2;
    for (int kept = 2; kept < frame - 1; kept++) {
      for (int later = 0; later < 3; later++) {
        byte[] cut = Arrays.copyOf(whole, whole.length - 1 - (later + 1) * frame + kept);
        assertThatThrownBy(() -> play(cut)).isInstanceOf(ImageException.class);
        assertThat(Decoded.of(cut).argb(0, 0)).isEqualTo(0xffff0000);
      }
    }
    assertThat(play(Arrays.copyOf(whole, whole.length - 1))).isEqualTo(play(whole));
  }

  @Test
  void strayBytesThatHideTheLaterFramesOfAGifAreWarnedOf() {
    byte[] file = gif("");
    file[file.length - 1 - gifFrame(0, 5, 1, 2).length() / 2] = 0;
    Decoded decoded = Decoded.of(file);
    assertThat(decoded.header().frames()).isEqualTo(3);
    assertThat(decoded.warnings()).singleElement().asString().contains("after frame 3");
  }
}
