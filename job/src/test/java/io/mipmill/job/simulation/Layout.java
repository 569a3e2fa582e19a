package io.mipmill.job.simulation;

import static org.apache.commons.codec.digest.DigestUtils.sha256Hex;

import io.mipmill.spark.ResizeAction;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.parquet.example.data.Group;

/** A way of writing the output, and how a user finds the pictures in it. */
enum Layout {
  FILES(ResizeAction.Write.FILES, List.of("4"), "4/foreign.png") {
    @Override
    List<Picture> picturesIn(String file, byte[] bytes) {
      String[] sizeAndSource = file.split("/", 2);
      return List.of(new Picture(sizeAndSource[1], sizeAndSource[0], file, bytes));
    }
  },
  TAR(ResizeAction.Write.TAR, List.of("4", "2"), "shard-0123456789abcdef01234567.tar") {
    @Override
    List<Picture> picturesIn(String file, byte[] bytes) throws IOException {
      List<Picture> pictures = new ArrayList<>();
      try (var tar = new TarArchiveInputStream(new ByteArrayInputStream(bytes))) {
        for (ArchiveEntry member = tar.getNextEntry();
            member != null;
            member = tar.getNextEntry()) {
          String[] keyAndSize = member.getName().split("\\.");
          if (!member.getName().endsWith(".json")) {
            String source = keyAndSize[0].replace('_', '.');
            pictures.add(new Picture(source, keyAndSize[1], file, tar.readAllBytes()));
          }
        }
      }
      return pictures;
    }
  },
  PARQUET(
      ResizeAction.Write.PARQUET, List.of("4", "2"), "4/shard-0123456789abcdef01234567.parquet") {
    @Override
    List<Picture> picturesIn(String file, byte[] bytes) throws IOException {
      String size = file.split("/")[0];
      List<Picture> pictures = new ArrayList<>();
      for (Group row : PlainParquet.rows(bytes)) {
        byte[] content = row.getBinary("content", 0).getBytes();
        pictures.add(new Picture(row.getString("source", 0), size, file, content));
      }
      return pictures;
    }
  },
  /** Deep Zoom sets, with one tile in each level. */
  TILES(ResizeAction.Write.FILES, List.of("dzi"), "dzi/sub/removed.png_files/3/1_1.png") {
    @Override
    List<Picture> picturesIn(String file, byte[] bytes) {
      if (file.endsWith(".dzi")) {
        return List.of();
      }
      String[] sourceAndTile = file.substring("dzi/".length()).split("_files/");
      return List.of(new Picture(sourceAndTile[0], sourceAndTile[1], file, bytes));
    }

    @Override
    Map<String, Integer> widths() {
      return Map.of("0/0_0.png", 1, "1/0_0.png", 2, "2/0_0.png", 4, "3/0_0.png", 8);
    }

    @Override
    List<Listed> listedFor(String file, byte[] bytes, List<Picture> all) {
      if (!file.endsWith(".dzi")) {
        return List.of();
      }
      String source = file.substring("dzi/".length(), file.length() - ".dzi".length());
      long tiles =
          all.stream()
              .filter(tile -> tile.source().equals(source))
              .mapToLong(tile -> tile.bytes().length)
              .sum();
      return List.of(new Listed(source, "dzi", file, bytes.length + tiles, sha256Hex(bytes)));
    }
  };

  /** A row of the manifest. */
  record Listed(String source, String size, String file, long bytes, String checksum) {
    @Override
    public String toString() {
      return "%s at size %s in %s, %d bytes, %s".formatted(source, size, file, bytes, checksum);
    }
  }

  /** A stored picture, and the file that is or holds it. */
  record Picture(String source, String size, String file, byte[] bytes) {}

  final ResizeAction.Write write;
  final List<String> sizes;

  /** Somebody else's files in the output. One is named as if mipmill had written it. */
  final List<String> foreignFiles;

  Layout(ResizeAction.Write write, List<String> sizes, String lookalike) {
    this.write = write;
    this.sizes = sizes;
    this.foreignFiles = List.of(lookalike, "4/notes.txt");
  }

  abstract List<Picture> picturesIn(String file, byte[] bytes) throws IOException;

  /** The width of each picture that a source is to have, by {@link Picture#size}. */
  Map<String, Integer> widths() {
    return sizes.stream().collect(Collectors.toMap(size -> size, Integer::valueOf));
  }

  /** What the manifest is to say of a file, given all pictures of the output. */
  List<Listed> listedFor(String file, byte[] bytes, List<Picture> all) {
    return all.stream()
        .filter(one -> one.file().equals(file))
        .map(
            one ->
                new Listed(
                    one.source(), one.size(), file, one.bytes().length, sha256Hex(one.bytes())))
        .toList();
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
