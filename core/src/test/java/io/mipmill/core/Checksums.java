package io.mipmill.core;

import io.mipmill.core.result.Rendition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;

/** Prints what this JVM runs and what it makes of some images, for {@code .ci/check-arm64}. */
public final class Checksums {
  private Checksums() {}

  public static void main(String[] files) throws IOException {
    Engines engines = Engines.loaded();
    System.out.println(
        System.getProperty("os.arch") + " " + engines.kernel() + " " + engines.fallbacks());
    Resampler first = Resampler.of("200", "w=96x96:cover:format=webp", "p=128:format=png", "mip3");
    Resampler again = Resampler.of("32:format=png");
    for (String file : files) {
      for (Rendition made : first.resize(Files.readAllBytes(Path.of(file))).renditions()) {
        print(file + " " + made.name(), made);
        // Every format that was written is read, too.
        print(
            file + " " + made.name() + " again", again.resize(made.content()).renditions().get(0));
      }
    }
  }

  private static void print(String label, Rendition picture) {
    CRC32 checksum = new CRC32();
    checksum.update(picture.content());
    System.out.println(label + " " + checksum.getValue());
  }
}
