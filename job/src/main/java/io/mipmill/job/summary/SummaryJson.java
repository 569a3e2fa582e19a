package io.mipmill.job.summary;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/** The text of {@code summary.json}. Within a format version, keys are only ever added. */
public final class SummaryJson {
  private static final int FORMAT_VERSION = 1;

  private SummaryJson() {}

  /** Returns the document. */
  public static String of(RunSummary summary) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("format_version", FORMAT_VERSION).put("started", summary.started().toString());
    putAll(json, "inputs", summary.inputs());
    json.put("output", summary.output());
    putAll(json, "sizes", summary.sizes());
    json.putObject("sources")
        .put("found", summary.sources().found())
        .put("processed", summary.sources().processed())
        .put("unchanged", summary.sources().unchanged())
        .put("ignored", summary.sources().ignored())
        .put("failed", summary.sources().failed());
    json.put("left_out", summary.leftOut());
    json.putObject("outputs")
        .put("written", summary.outputs().written())
        .put("bytes", summary.outputs().bytes())
        .put("pruned", summary.outputs().pruned())
        .put("replaced", summary.outputs().replaced())
        .put("abandoned", summary.outputs().abandoned());
    json.putObject("weight_tables")
        .put("broadcast", summary.tables().broadcast())
        .put("hits", summary.tables().hits())
        .put("misses", summary.tables().misses());
    json.put("kernel", summary.kernel())
        .put("jpeg_decoder", summary.jpegDecoder())
        .put("jpeg_reducer", summary.jpegReducer())
        .put("seconds", summary.seconds());
    ObjectNode stages = json.putObject("stage_seconds");
    summary.stages().forEach(stage -> stages.put(stage.name(), stage.seconds()));
    ObjectNode formats = json.putObject("formats");
    summary.formats().forEach((format, count) -> formats.put(format.label(), count));
    ObjectNode failures = json.putObject("failures");
    summary.failures().forEach(kind -> failures.put(kind.reason().label(), kind.count()));
    RunSummary.Duplicates duplicates = summary.duplicates();
    if (duplicates != null) {
      json.putObject("duplicates")
          .put("bits", duplicates.bits())
          .put("groups", duplicates.groups())
          .put("sources", duplicates.sources());
    }
    json.put("warning_count", summary.warningCount());
    var warnings = json.putArray("warnings");
    for (RunSummary.Remark warning : summary.warnings()) {
      warnings.addObject().put("source", warning.source()).put("message", warning.message());
    }
    putAll(json, "notices", summary.notices());
    return json.toPrettyString() + "\n";
  }

  private static void putAll(ObjectNode json, String key, List<String> values) {
    values.forEach(json.putArray(key)::add);
  }
}
