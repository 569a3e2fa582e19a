package io.mipmill.internal.codec.registry;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.Resampler;
import io.mipmill.core.result.Outcome;
import io.mipmill.core.result.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.spi.IIORegistry;
import javax.imageio.spi.ImageReaderSpi;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Faults that show only in a JVM that is new, small, or set up by other code. */
@EnabledOnOs(OS.LINUX)
class FreshJvmTest {
  enum Scenario {
    SAME_BYTES_ON_SEVERAL_THREADS,
    LARGE_CMYK_IN_A_SMALL_HEAP,
    FOREIGN_PLUG_IN_AND_NO_DISK_CACHE
  }

  @ParameterizedTest
  @EnumSource
  void holdsAndLeavesNoTemporaryFile(Scenario scenario, @TempDir Path folder) throws Exception {
    Path temporary = Files.createDirectory(folder.resolve("tmp"));
    Path log = folder.resolve("log");
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-XX:+ExitOnOutOfMemoryError",
                "-Djava.io.tmpdir=" + temporary,
                "-cp",
                System.getProperty("java.class.path"),
                FreshJvmTest.class.getName(),
                scenario.name())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(jvm.waitFor(5, TimeUnit.MINUTES)).isTrue();
    } finally {
      jvm.destroyForcibly();
    }
    assertThat(jvm.exitValue()).as(Files.readString(log)).isZero();
    assertThat(temporary).isEmptyDirectory();
  }

  public static void main(String[] arguments) throws IOException {
    switch (Scenario.valueOf(arguments[0])) {
      case SAME_BYTES_ON_SEVERAL_THREADS -> sameBytes();
      case LARGE_CMYK_IN_A_SMALL_HEAP -> largeCmyk();
      case FOREIGN_PLUG_IN_AND_NO_DISK_CACHE -> foreignPlugIn();
    }
  }

  private static void sameBytes() {
    byte[] photo = Sample.bytes("rgb.baseline.jpg");
    byte[] scanner = IccFiles.table("RGB ", 3, rgb -> new double[] {100 * rgb[1], 20 * rgb[0], 0});
    byte[] press = IccFiles.table("CMYK", 4, ink -> new double[] {100 - 90 * ink[3], ink[1], 0});
    List<byte[]> files = new ArrayList<>();
    for (int copy = 0; copy < 4; copy++) {
      files.add(JpegFiles.withProfile(photo, scanner));
      files.add(JpegFiles.withProfile(photo, IccFiles.displayP3()));
      files.add(JpegFiles.withProfile(Sample.bytes("rgb.cmyk.jpg"), press));
    }
    List<Outcome> together = resizeTogether(files);
    for (int i = 0; i < files.size(); i++) {
      assertThat(content(together.get(i))).isEqualTo(content(resize(files.get(i))));
    }
  }

  private static void largeCmyk() {
    List<byte[]> files = new ArrayList<>(Collections.nCopies(3, JpegFiles.flatInks(8000, false)));
    files.add(JpegFiles.flatInks(8000, true));
    List<Outcome> outcomes = resizeTogether(files);
    byte[] small = content(resize(JpegFiles.flatInks(16, false)));
    outcomes.subList(0, 3).forEach(outcome -> assertThat(content(outcome)).isEqualTo(small));
    // The progressive one needs 512 MB of coefficients.
    assertThat(((Outcome.Failed) outcomes.get(3)).reason()).isEqualTo(Reason.TOO_LARGE);
  }

  private static void foreignPlugIn() throws IOException {
    // A stream that asks for a cache file now fails.
    Path gone = Files.createTempDirectory("cache");
    ImageIO.setCacheDirectory(gone.toFile());
    Files.delete(gone);
    IIORegistry registry = IIORegistry.getDefaultInstance();
    ImageReaderSpi foreign = new BrokenPlugIn();
    List<ImageReaderSpi> others = new ArrayList<>();
    registry.getServiceProviders(ImageReaderSpi.class, false).forEachRemaining(others::add);
    registry.registerServiceProvider(foreign);
    others.forEach(other -> registry.setOrdering(ImageReaderSpi.class, foreign, other));
    List<Path> samples;
    try (Stream<Path> all = Files.list(Sample.folder())) {
      samples = all.filter(path -> Codecs.isImageName(path.toString())).toList();
    }
    assertThat(samples).isNotEmpty();
    for (Path sample : samples) {
      // These need native code.
      if (!sample
          .getFileName()
          .toString()
          .matches(".*(heic|avif|(arithmetic|jpeg-2000|aperio).*|\\.j(p2|2k|2c|ph))")) {
        byte[] file = Files.readAllBytes(sample);
        assertThat(NativesOff.get(() -> Resampler.of("8:format=jpeg").resize(file)))
            .as(sample.toString())
            .isInstanceOf(Outcome.Resized.class);
      }
    }
  }

  private static List<Outcome> resizeTogether(List<byte[]> files) {
    List<CompletableFuture<Outcome>> started =
        files.stream()
            .map(
                file ->
                    CompletableFuture.supplyAsync(
                        () -> resize(file), task -> new Thread(task).start()))
            .toList();
    return started.stream().map(CompletableFuture::join).toList();
  }

  private static Outcome resize(byte[] file) {
    return Resampler.of("16:format=png").resize(file);
  }

  private static byte[] content(Outcome outcome) {
    assertThat(outcome).isInstanceOf(Outcome.Resized.class);
    return outcome.renditions().get(0).content();
  }

  /** Claims every format, and lacks its native library. */
  private static final class BrokenPlugIn extends ImageReaderSpi {
    BrokenPlugIn() {
      names = new String[] {"jpeg", "png", "gif", "bmp", "tiff", "webp"};
    }

    @Override
    public boolean canDecodeInput(Object source) {
      return true;
    }

    @Override
    public ImageReader createReaderInstance(Object extension) {
      throw new UnsatisfiedLinkError("a foreign plug-in was called");
    }

    @Override
    public String getDescription(Locale locale) {
      return "broken";
    }
  }
}
