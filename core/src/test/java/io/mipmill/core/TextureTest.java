package io.mipmill.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Reads the files at the offsets that the two specifications give. */
class TextureTest {
  private static ByteBuffer texture(Pixels picture, String options) {
    byte[] file =
        Resampler.of("pyramid:" + options)
            .resize(picture.encoded("png"))
            .renditions()
            .get(0)
            .content();
    return ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static Pixels level(ByteBuffer file, int at, int width, int height, int level) {
    int across = Math.max(1, width >> level);
    return Pixels.of(
        across,
        Math.max(1, height >> level),
        4,
        (x, y, c) -> file.get(at + 4 * (y * across + x) + c) & 0xff);
  }

  private static List<Pixels> ktx2(Pixels picture, String options) {
    ByteBuffer file = texture(picture, "format=ktx2" + options);
    return IntStream.range(0, file.getInt(40))
        .mapToObj(i -> level(file, file.getInt(80 + 24 * i), file.getInt(20), file.getInt(24), i))
        .toList();
  }

  private static double coverage(Pixels level) {
    int texels = level.width() * level.height();
    return IntStream.range(0, texels).filter(i -> level.samples()[4 * i + 3] >= 128).count()
        / (double) texels;
  }

  @Test
  void bothContainersHoldTheMipChain() {
    Pixels noise = Pixels.noise(new Random(1), 37, 12, 3);
    Pixels opaque = Pixels.of(37, 12, 4, (x, y, c) -> c == 3 ? 255 : noise.at(x, y, c));
    List<Pixels> fromKtx2 = ktx2(noise, "");
    ByteBuffer dds = texture(noise, "format=dds");
    List<Pixels> fromDds = new ArrayList<>();
    int at = 148;
    for (int i = 0; i < dds.getInt(28); i++) {
      fromDds.add(level(dds, at, dds.getInt(16), dds.getInt(12), i));
      at += fromDds.get(i).samples().length;
    }
    assertThat(at).isEqualTo(dds.limit());
    assertThat(fromKtx2).hasSize(6).hasSameSizeAs(fromDds);
    for (int i = 0; i < 6; i++) {
      assertThat(fromKtx2.get(i).largestDifference(opaque.resized("mip" + i))).isLessThan(1.5);
      assertThat(fromDds.get(i).samples()).isEqualTo(fromKtx2.get(i).samples());
    }
  }

  @Test
  void dataMapsAreMarkedAndAveragedAsStored() {
    Pixels checks = Pixels.of(8, 8, 1, (x, y, c) -> (x + y) % 2 * 254);
    assertThat(texture(checks, "format=ktx2").getInt(12)).isEqualTo(43);
    assertThat(texture(checks, "format=ktx2:light=encoded").getInt(12)).isEqualTo(37);
    assertThat(texture(checks, "format=dds").getInt(128)).isEqualTo(29);
    assertThat(texture(checks, "format=dds:light=encoded").getInt(128)).isEqualTo(28);
    assertThat(ktx2(checks, ":light=encoded").get(3).samples()).containsExactly(127, 127, 127, 255);
  }

  @Test
  void aWrappingTextureHasNoEdge() {
    Pixels noise = Pixels.noise(new Random(2), 512, 512, 1);
    Pixels rolled =
        Pixels.of(512, 512, 1, (x, y, c) -> noise.at((x + 64) % 512, (y + 64) % 512, c));
    Pixels level = ktx2(noise, ":edge=wrap").get(2);
    Pixels expected =
        Pixels.of(128, 128, 4, (x, y, c) -> level.at((x + 16) % 128, (y + 16) % 128, c));
    assertThat(ktx2(rolled, ":edge=wrap").get(2).largestDifference(expected)).isLessThan(1.5);
  }

  @Test
  void thinShapesKeepTheirCoverage() {
    Random random = new Random(3);
    Pixels leaves = Pixels.of(128, 128, 4, (x, y, c) -> c < 3 || random.nextInt(4) == 0 ? 255 : 0);
    Pixels fence = Pixels.of(128, 128, 4, (x, y, c) -> c < 3 || x % 4 == 0 ? 255 : 0);
    for (Pixels picture : List.of(leaves, fence)) {
      assertThat(coverage(ktx2(picture, "").get(3))).isLessThan(0.02);
      for (Pixels level : ktx2(picture, ":alpha-coverage=0.5:edge=wrap")) {
        assertThat(coverage(level))
            .isCloseTo(coverage(picture), within(0.51 / level.width() / level.height()));
      }
    }
  }

  @Test
  void transparentTexelsTakeTheColourOfVisibleOnes() {
    int[] green = {20, 200, 60, 255};
    Pixels dot = Pixels.of(256, 256, 4, (x, y, c) -> Math.hypot(x - 70, y - 90) < 4 ? green[c] : 0);
    for (Pixels level : ktx2(dot, "")) {
      for (int i = 0; i < level.samples().length; i++) {
        if (i % 4 < 3 && Math.abs(level.samples()[i] - green[i % 4]) > 1) {
          throw new AssertionError(level.describe() + " has " + level.samples()[i] + " at " + i);
        }
      }
    }
    assertThat(coverage(ktx2(dot, "").get(0))).isEqualTo(coverage(dot));
  }
}
