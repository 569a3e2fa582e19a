package io.mipmill.internal.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SizesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "256:cvoer | exact | Did you mean 'cover'?",
        "256 | method=lanczso3 | Did you mean 'lanczos3'?",
        "256 | method=lanczos | Did you mean 'lanczos3'?",
        "256:qualty=3 | exact | Did you mean 'quality'?",
        "256*256 | exact | Did you mean '256x256'?",
        "256px | exact | Did you mean '256'?",
        "mpi | exact | Did you mean 'mip'?",
        "0 | exact | a side must be from 1",
        "0% | exact | more than 0%",
        "mip4-2 | exact | MIP levels run upwards",
        "800x:cover | exact | cover needs a width and a height",
        "8:cover:pad | exact | two modes",
        "../up=8 | exact | cannot name a folder",
        "_mipmill=8 | exact | cannot name a folder",
        "8,8:format=png | exact | two sizes are named '8'",
        "mip,mip3 | exact | two sizes are named 'mip3'",
        "8 | quality=101 | quality '101' is not a whole number from 1 to 100",
        "8 | blur=nan | is not a number",
        "8 | background=red | is no colour",
        "8:method | exact | method needs a value",
        "8 | snap=0.7 | snap does not apply to lanczos3",
        "8:snap=0.7,9:method=zoom | exact | size '8:snap=0.7': snap does not apply",
        "8:method=bresenham | edge=wrap | edge does not apply to bresenham",
        "8:method=mitchell | b=0 | it is for method cubic",
        "8 | perspective=0,0,9,9,9,0,0,9 | no convex shape",
        "256:crop | exact | 256x256:cover",
        "256:crop=wide | exact | is no box",
        "mip | crop=8x8 | crop does not apply to mip",
        "64:cover:crop=80 | exact | crop 80x80 is larger than the size 64-cover",
        "8:cover | gravity=30x60 | is no focal point",
        "8:cover | gravity=atention | Did you mean 'attention'?",
        "8 | target-bytes=small | is no number of bytes",
        "8:format=png | target-bytes=4kB | it is for JPEG, and for WebP and AVIF",
        "8:format=webp:lossless | target-bytes=4kB | does not apply to lossless webp",
        "8,9:range=0..9 | exact | the sizes differ in range",
        ", | exact | no size is given",
      })
  void wrongUsageSaysWhatIsWrong(String sizes, String option, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Sizes.parse(List.of(sizes), List.of(option)))
        .withMessageContaining(message);
  }

  @Test
  void aCommonOptionChangesOnlyTheSizesItAppliesTo() {
    List<Size> plain = Sizes.parse(List.of("8,9:method=zoom"), List.of());
    List<Size> snapped = Sizes.parse(List.of("8,9:method=zoom"), List.of("snap=0.7"));
    assertThat(snapped.get(0)).isEqualTo(plain.get(0));
    assertThat(snapped.get(1).fingerprint()).isNotEqualTo(plain.get(1).fingerprint());
  }

  @ParameterizedTest
  @CsvSource({
    "gravity=north, 8x8, 8x8:pad",
    "gravity=north, mip, 8x8:cover",
    "enlarge, 8x8:cover, 8x",
    "enlarge, 50%, 8x8:outside",
    "gravity=attention, 8, 9:crop=4",
    "effort=2, 8:format=jpeg, 9:format=png",
    "progressive, 8:format=webp, 9",
    "chroma=444, 8:format=webp, 9:format=jpeg",
    "target-bytes=4kB, 8:format=png, 9:format=webp",
    "quality=50, 8:format=webp:lossless, 9:format=webp"
  })
  void anOptionWithoutEffectDoesNotMakeASizeDueAgain(String option, String same, String changed) {
    List<Size> plain = Sizes.parse(List.of(same, changed), List.of());
    List<Size> given = Sizes.parse(List.of(same, changed), List.of(option));
    assertThat(given.get(0)).isEqualTo(plain.get(0));
    assertThat(given.get(1).fingerprint()).isNotEqualTo(plain.get(1).fingerprint());
  }

  @Test
  void spellingAndDefaultsLeaveTheFingerprintAlone() {
    assertThat(
            Sizes.parse(
                List.of(" 64 X 64 : Cover : Format = JPG : blur=1.0 "), List.of("quality=85")))
        .isEqualTo(Sizes.parse(List.of("64x64:cover"), List.of("format=jpeg")));
  }

  /** Manifests hold fingerprints, so a change here would redo every archive. */
  @Test
  void aFingerprintIsTheFoldedVersion3UuidOfItsRecipe() throws Exception {
    byte[] md5 =
        MessageDigest.getInstance("MD5")
            .digest("64x48:cover:format=webp:quality=70".getBytes(StandardCharsets.UTF_8));
    md5[6] = (byte) (md5[6] & 0x0f | 0x30);
    md5[8] = (byte) (md5[8] & 0x3f | 0x80);
    ByteBuffer halves = ByteBuffer.wrap(md5);
    assertThat(
            Sizes.parse(List.of("t=64x48:quality=70:cover"), List.of("format=webp"))
                .get(0)
                .fingerprint())
        .isEqualTo("%016x".formatted(halves.getLong() ^ halves.getLong()));
  }

  @Test
  void cornersMayStandInAListOfSizes() {
    assertThat(Sizes.parse(List.of("page=99:perspective=1,2,50,3,52,70,0,68,256"), List.of()))
        .map(Size::name)
        .containsExactly("page", "256");
  }
}
