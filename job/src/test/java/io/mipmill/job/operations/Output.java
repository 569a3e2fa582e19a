package io.mipmill.job.operations;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.example.GroupReadSupport;

/** An output folder on local disk, read without mipmill's help. */
record Output(Path folder) {

  /** The SHA-256 of every file outside {@code _mipmill}, by percent-encoded path. */
  Map<String, String> checksums() throws IOException {
    Map<String, String> checksums = new TreeMap<>();
    for (Path file : files("")) {
      if (!file.startsWith(folder.resolve("_mipmill"))) {
        checksums.put(
            folder.toUri().relativize(file.toUri()).getRawPath(),
            DigestUtils.sha256Hex(Files.readAllBytes(file)));
      }
    }
    return checksums;
  }

  /** The files below a subfolder, which a run may be writing to. */
  List<Path> files(String subfolder) throws IOException {
    if (!Files.isDirectory(folder.resolve(subfolder))) {
      return List.of();
    }
    try (Stream<Path> tree = Files.walk(folder.resolve(subfolder))) {
      return tree.filter(Files::isRegularFile).toList();
    } catch (UncheckedIOException vanishedMeanwhile) {
      return files(subfolder);
    }
  }

  /** The SHA-256 of every picture in the tar shards or Parquet files; nothing else may be there. */
  List<String> packedChecksums(String extension) throws IOException {
    List<String> checksums = new ArrayList<>();
    for (String path : checksums().keySet()) {
      assertThat(path).endsWith(extension);
      Path file = folder.resolve(path);
      checksums.addAll(extension.equals("tar") ? tarPictures(file) : tablePictures(file));
    }
    return checksums;
  }

  JsonNode summary() throws IOException {
    return new ObjectMapper().readTree(folder.resolve("_mipmill/summary.json").toFile());
  }

  int sources(String kind) throws IOException {
    return summary().required("sources").required(kind).asInt();
  }

  String failures() throws IOException {
    return Files.readString(folder.resolve("_mipmill/failures.jsonl"));
  }

  List<Group> manifest() throws IOException {
    List<Group> rows = new ArrayList<>();
    for (Path file : files("_mipmill/manifest")) {
      rows.addAll(rows(file));
    }
    return rows;
  }

  /** Asserts that the manifest has one row per picture, and that no run left anything behind. */
  void assertSettled(Map<String, String> pictures) throws IOException {
    assertThat(manifest())
        .filteredOn(row -> row.getFieldRepetitionCount("checksum") > 0)
        .extracting(row -> row.getString("checksum", 0))
        .containsExactlyInAnyOrderElementsOf(pictures.values());
    assertThat(files("_mipmill"))
        .extracting(file -> folder.resolve("_mipmill").relativize(file).toString())
        .allMatch(
            path ->
                path.matches(
                    "(summary|state|status|commits/.*).json|failures.jsonl|report.html"
                        + "|(manifest|records)/.*parquet"));
  }

  private static List<String> tarPictures(Path file) throws IOException {
    List<String> checksums = new ArrayList<>();
    try (InputStream in = Files.newInputStream(file);
        var tar = new TarArchiveInputStream(in)) {
      for (var member = tar.getNextEntry(); member != null; member = tar.getNextEntry()) {
        if (!member.getName().endsWith(".json")) {
          checksums.add(DigestUtils.sha256Hex(tar.readAllBytes()));
        }
      }
    }
    return checksums;
  }

  private static List<String> tablePictures(Path file) throws IOException {
    return rows(file).stream()
        .map(row -> DigestUtils.sha256Hex(row.getBinary("content", 0).getBytes()))
        .toList();
  }

  private static List<Group> rows(Path file) throws IOException {
    List<Group> rows = new ArrayList<>();
    var path = new org.apache.hadoop.fs.Path(file.toUri());
    try (ParquetReader<Group> reader =
        ParquetReader.builder(new GroupReadSupport(), path).build()) {
      for (Group row = reader.read(); row != null; row = reader.read()) {
        rows.add(row);
      }
    }
    return rows;
  }
}
