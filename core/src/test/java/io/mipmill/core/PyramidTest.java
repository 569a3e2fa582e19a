package io.mipmill.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.Rendition;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.junit.jupiter.api.Test;

class PyramidTest {
  private static final String BASE = "iiif-base=https://example.org/Scans/";
  private static final Pixels NOISE = Pixels.noise(new Random(1), 131, 65, 3);

  /** Keeps every file in the order of its coming. */
  private static class Folder implements PyramidReceiver {
    final List<Pyramid> announced = new ArrayList<>();
    final Map<String, byte[]> files = new LinkedHashMap<>();
    final List<Rendition> previews = new ArrayList<>();

    @Override
    public void begin(List<Pyramid> pyramids) {
      assertThat(files).isEmpty();
      announced.addAll(pyramids);
    }

    @Override
    public void tile(Pyramid pyramid, String path, byte[] content) throws IOException {
      assertThat(announced).contains(pyramid);
      assertThat(files.put(path, content)).isNull();
    }

    @Override
    public void finish(Pyramid pyramid, Content content) throws IOException {
      assertThat(files.keySet().containsAll(pyramid.tiles())).isTrue();
      try (InputStream in = content.open()) {
        files.put(pyramid.path(), in.readAllBytes());
      }
      assertThat(content.open()).hasBinaryContent(files.get(pyramid.path()));
      assertThat((long) files.get(pyramid.path()).length).isEqualTo(content.length());
      previews.add(content.preview());
    }

    Outcome fill(String sizes, byte[] file) throws IOException {
      Resampler resampler =
          Resampler.builder()
              .sizes(sizes)
              .options(sizes.contains("iiif") ? new String[] {BASE} : new String[0])
              .build();
      Set<String> all = resampler.sizes().stream().map(SizeInfo::name).collect(Collectors.toSet());
      try (Worker worker = resampler.newWorker()) {
        return worker.resize(file, all, "maps/a b.png", this);
      }
    }

    String text(String path) {
      return new String(files.get(path), StandardCharsets.UTF_8);
    }
  }

  private static Folder made(String sizes, Pixels picture) throws IOException {
    Folder folder = new Folder();
    assertThat(folder.fill(sizes, picture.encoded("png"))).isInstanceOf(Outcome.Resized.class);
    return folder;
  }

  private static Pixels part(Pixels whole, int left, int top, int right, int bottom) {
    return Pixels.of(
        Math.min(right, whole.width()) - left,
        Math.min(bottom, whole.height()) - top,
        whole.channels(),
        (x, y, c) -> whole.at(left + x, top + y, c));
  }

  @Test
  void deepZoomRoundsUpAndOverlapsOnlyTowardsNeighbours() throws IOException {
    Folder folder = made("dzi:format=jpeg", Pixels.of(1537, 1025, 1, (x, y, c) -> x % 256));
    assertThat(folder.announced.get(0).tiles()).hasSize(60);
    assertThat(folder.files).hasSize(61);
    Map.of("11/0_0", "255x255x1", "11/1_1", "256x256x1", "11/6_4", "14x10x1", "10/3_2", "8x6x1")
        .forEach(
            (name, sides) ->
                assertThat(
                        Pixels.read(folder.files.get("maps/a b.png_files/" + name + ".jpg"))
                            .describe())
                    .isEqualTo(sides));
    assertThat(folder.files).containsKey("maps/a b.png_files/0/0_0.jpg");
    assertThat(folder.text("maps/a b.png.dzi"))
        .contains(
            "Format=\"jpg\" Overlap=\"1\" TileSize=\"254\"", "Width=\"1537\" Height=\"1025\"");
    assertThat(Pixels.read(folder.previews.get(0)).describe()).isEqualTo("385x257x1");
  }

  @Test
  void everyTileIsItsPartOfTheUprightLevel() throws IOException {
    List<Pixels> turns =
        List.of(
            NOISE,
            NOISE.transposed().mirrored(),
            NOISE.transposed().mirrored().transposed().mirrored(),
            NOISE.mirrored().transposed());
    for (int quarters = 0; quarters < 4; quarters++) {
      Folder folder = made("dzi:tile=32:overlap=3:rotate=" + 90 * quarters, NOISE);
      Pixels full = turns.get(quarters);
      Pixels half = full.resized(quarters % 2 == 0 ? "66x33:stretch" : "33x66:stretch");
      assertTiles(folder, 8, full, 0);
      assertTiles(folder, 7, half, 1);
    }
  }

  private static void assertTiles(Folder folder, int level, Pixels whole, int tolerance) {
    for (int top = 0; top < whole.height(); top += 32) {
      for (int left = 0; left < whole.width(); left += 32) {
        String path = "maps/a b.png_files/%s/%s_%s.png".formatted(level, left / 32, top / 32);
        Pixels expected =
            part(whole, Math.max(0, left - 3), Math.max(0, top - 3), left + 35, top + 35);
        assertThat(Pixels.read(folder.files.get(path)).largestDifference(expected))
            .as(path)
            .isLessThanOrEqualTo(tolerance);
      }
    }
  }

  @Test
  void levelsAreAveragedInLinearLight() throws IOException {
    Folder folder = made("dzi", Pixels.of(1024, 1024, 1, (x, y, c) -> (x + y) % 2 * 255));
    for (int level = 0; level <= 8; level++) {
      Pixels tile = Pixels.read(folder.files.get("maps/a b.png_files/" + level + "/0_0.png"));
      assertThat(tile.at(tile.width() / 2, tile.height() / 2, 0)).isBetween(187, 188);
    }
  }

  @Test
  void iiifNamesTilesAsViewersAskForThem() throws IOException {
    Folder folder = made("iiif:tile=64", NOISE);
    assertThat(folder.files.keySet())
        .map(path -> path.replace("maps/a b.png/", "").replace("/0/default.jpg", ""))
        .containsExactlyInAnyOrder(
            "0,0,64,64/64,64",
            "64,0,64,64/64,64",
            "128,0,3,64/3,64",
            "0,64,64,1/64,1",
            "64,64,64,1/64,1",
            "128,64,3,1/3,1",
            "0,0,128,65/64,33",
            "128,0,3,65/2,33",
            "full/33,17",
            "info.json");
    assertThat(folder.text("maps/a b.png/info.json"))
        .contains("\"https://example.org/Scans/maps/a%20b.png\"", "\"scaleFactors\": [1, 2, 4]");
    assertThat(made("iiif", NOISE).files).containsKey("maps/a b.png/full/max/0/default.jpg");
  }

  @Test
  void aTiffHasADirectoryForEachLevelAndRoundsDown() throws IOException {
    byte[] file = made("pyramid:tile=32", NOISE).files.get("maps/a b.png.tif");
    ImageReader reader = ImageIO.getImageReadersByFormatName("tiff").next();
    reader.setInput(new MemoryCacheImageInputStream(new ByteArrayInputStream(file)));
    List<Pixels> expected =
        List.of(NOISE, NOISE.resized("65x32:stretch"), NOISE.resized("32x16:stretch"));
    assertThat(reader.getNumImages(true)).isEqualTo(3);
    for (int level = 0; level < 3; level++) {
      Raster raster = reader.read(level).getRaster();
      Pixels read = Pixels.of(raster.getWidth(), raster.getHeight(), 3, raster::getSample);
      assertThat(read.largestDifference(expected.get(level))).isZero();
    }
    Rendition held =
        Resampler.of("pyramid:tile=32").resize(NOISE.encoded("png")).renditions().get(0);
    assertThat(held.format()).isEqualTo(Format.TIFF);
    assertThat(held.content()).isEqualTo(file);
  }

  @Test
  void otherSizesComeFromTheSameCallAndDoNotDependOnWhatIsDue() throws IOException {
    byte[] photo = Pixels.of(900, 700, 3, (x, y, c) -> (x * (c + 1) + y) / 14).encoded("jpeg");
    List<Rendition> beside = new Folder().fill("dzi,64,pyramid", photo).renditions();
    try (Worker worker = Resampler.of("dzi,64,pyramid").newWorker()) {
      assertThat(beside)
          .singleElement()
          .extracting(Rendition::content)
          .isEqualTo(worker.resize(photo, Set.of("64")).renditions().get(0).content());
      assertThatThrownBy(() -> worker.resize(photo))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("dzi", "PyramidReceiver");
    }
  }

  @Test
  void aDamagedSourceIsNeverFinished() throws IOException {
    byte[] whole = Pixels.noise(new Random(2), 200, 400, 3).encoded("jpeg");
    Folder folder = new Folder();
    Outcome outcome = folder.fill("dzi:tile=32,pyramid", Arrays.copyOf(whole, whole.length / 2));
    assertThat(outcome).isInstanceOf(Outcome.Failed.class);
    assertThat(folder.files.keySet()).allMatch(path -> path.contains("_files/"));
  }

  @Test
  void aReceiversFailureIsNotBlamedOnTheImage() {
    IOException full = new IOException("disk full");
    Folder folder =
        new Folder() {
          @Override
          public void tile(Pyramid pyramid, String path, byte[] content) throws IOException {
            throw full;
          }
        };
    assertThatThrownBy(() -> folder.fill("dzi", NOISE.encoded("png"))).isSameAs(full);
  }

  @Test
  void refusesWhatAPyramidCannotDo() {
    Map.of(
            "iiif", "--iiif-base",
            "pyramid:tile=100", "multiple of 16",
            "pyramid:format=webp", "pyramid:format=tiff",
            "256:format=ktx2", "pyramid:format=ktx2",
            "dzi:method=halve", "not halve",
            "dzi:rotate=3", "multiples of 90",
            "dzi:tile=16:overlap=16", "overlap",
            "256:tile=64", "tile does not apply",
            "pyramid:alpha-coverage=0.5", "alpha-coverage does not apply",
            "dzi:match=pillow", "match")
        .forEach(
            (size, message) ->
                assertThatThrownBy(() -> Resampler.of(size))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining(message));
    assertThat(Resampler.of("dzi:tile=254").sizes()).isEqualTo(Resampler.of("dzi").sizes());
  }
}
