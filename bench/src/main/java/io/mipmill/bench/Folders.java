package io.mipmill.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;

/** The input and output folders of a benchmark. */
final class Folders {
  private Folders() {}

  /** Returns the pictures anywhere below a folder, sorted. */
  static List<Path> pictures(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(file -> file.toString().matches(".*\\.(jpg|png)")).sorted().toList();
    }
  }

  /** Fills a new folder with so many hard links, to each file in turn. */
  static void repeat(List<Path> files, int count, Path folder) throws IOException {
    delete(folder);
    Files.createDirectories(folder);
    for (int i = 0; i < count; i++) {
      Path file = files.get(i % files.size());
      Files.createLink(folder.resolve(i / files.size() + "-" + file.getFileName()), file);
    }
  }

  static long pixels(Path picture) throws IOException {
    try (ImageInputStream in = ImageIO.createImageInputStream(picture.toFile())) {
      ImageReader reader = ImageIO.getImageReaders(in).next();
      reader.setInput(in);
      return (long) reader.getWidth(0) * reader.getHeight(0);
    }
  }

  static void delete(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> all = Files.walk(folder)) {
        for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
  }
}
