package io.mipmill.job.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/**
 * One state of an output folder's records. Writing it is what makes the files that it names count.
 *
 * @param files all record files; the public ones are in the order of their buckets
 * @param inputs every input that a row may come from
 * @param foldedRun the run that wrote those files. Journals up to it are in them, or came too late.
 * @param unannouncedSince when a run of format 1 began that may have left shards without a record;
 *     otherwise 0
 * @param published a digest of the listing of the users' manifest, once that shows these files
 * @param phase how far the run had come
 */
record Commit(
    List<RecordFile> files,
    Set<String> inputs,
    long foldedRun,
    long unannouncedSince,
    String published,
    Phase phase) {

  static final Commit EMPTY = new Commit(List.of(), Set.of(), 0, 0, "", Phase.TIDIED);

  /** What has been done about the files that a commit names. */
  enum Phase {
    /** What they condemn may still exist. */
    FOLDED,
    /** What they condemn is deleted, so those rows no longer count. */
    TIDIED,
    /** Besides, the run has ended. */
    FINISHED
  }

  Commit in(Phase newPhase) {
    return new Commit(files, inputs, foldedRun, unannouncedSince, published, newPhase);
  }

  Commit withInputs(Set<String> newInputs) {
    return new Commit(files, newInputs, foldedRun, unannouncedSince, published, phase);
  }

  Commit publishedAs(String digest) {
    return new Commit(files, inputs, foldedRun, unannouncedSince, digest, phase);
  }

  /** Whether rows of outputs that are to be deleted still count. */
  boolean hasCondemned() {
    return phase == Phase.FOLDED && files.stream().anyMatch(file -> file.condemned() > 0);
  }

  boolean hasAnnounced() {
    return files.stream().anyMatch(file -> file.announced() > 0);
  }

  byte[] toJson(String runId) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("format_version", FolderState.FORMAT_VERSION)
            .put("run", runId)
            .put("phase", phase.name().toLowerCase(Locale.ROOT))
            .put("folded_run", foldedRun)
            .put("unannounced_since", unannouncedSince)
            .put("published", published);
    new TreeSet<>(inputs).forEach(json.putArray("inputs")::add);
    ArrayNode named = json.putArray("files");
    for (RecordFile file : files) {
      named
          .addObject()
          .put("path", file.path())
          .put("length", file.length())
          .put("rows", file.rows())
          .put("public", file.isPublic())
          .put("condemned", file.condemned())
          .put("announced", file.announced());
    }
    return (json + "\n").getBytes(UTF_8);
  }

  /** Reads a commit; one that lacks a key is an {@link IllegalArgumentException}. */
  static Commit of(JsonNode json) {
    List<RecordFile> files = new ArrayList<>();
    for (JsonNode file : json.required("files")) {
      files.add(
          new RecordFile(
              file.required("path").asText(),
              file.required("length").asLong(),
              file.required("rows").asLong(),
              file.required("public").asBoolean(),
              file.required("condemned").asLong(),
              file.required("announced").asLong()));
    }
    Set<String> inputs = new HashSet<>();
    json.required("inputs").forEach(input -> inputs.add(input.asText()));
    return new Commit(
        files,
        inputs,
        json.required("folded_run").asLong(),
        json.required("unannounced_since").asLong(),
        json.required("published").asText(),
        Phase.valueOf(json.required("phase").asText().toUpperCase(Locale.ROOT)));
  }
}
