package io.mipmill.job.simulation;

import io.mipmill.spark.ResizeAction;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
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
  };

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

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
