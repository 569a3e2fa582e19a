package io.mipmill.job.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The simulation is only as good as its eyes: each kind of harm must be seen. */
class HarmDetectionTest {
  @ParameterizedTest
  @EnumSource(names = {"FILES", "TAR", "PARQUET"})
  void harmIsSeen(Layout layout) throws IOException {
    String foreign = Scenario.OUTPUT + "/" + layout.foreignFiles.get(0);
    Contents whole = Start.V1_CLEAN.unpack(layout).with(foreign, new byte[1], 0);
    var invariants = new Invariants(layout, Sources.BEFORE, whole);
    Contents emptied = whole;
    for (String file : whole.filesBelow(Scenario.OUTPUT)) {
      if (!file.startsWith(Scenario.BOOKKEEPING) && !file.equals(foreign)) {
        emptied = emptied.without(file);
      }
    }
    String manifest = whole.filesBelow(Scenario.BOOKKEEPING + "/manifest").get(0);

    assertThat(invariants.complete(whole)).isEmpty();
    assertThat(invariants.always(whole.without(foreign))).containsExactly("touched: " + foreign);
    assertThat(invariants.always(whole.with("/in/kept.png", new byte[1], 0)))
        .containsExactly("touched: /in/kept.png");
    assertHas(invariants.always(emptied), "lost: bystander.png");
    assertHas(invariants.complete(emptied), "missing: third.png");
    assertHas(invariants.complete(whole.without(manifest)), "not in the manifest: kept.png");
    assertHas(
        invariants.complete(whole.with(manifest + ".parquet", whole.file(manifest))),
        "only in the manifest: kept.png");
  }

  @ParameterizedTest
  @EnumSource(names = {"FILES", "TAR", "PARQUET"})
  void aHalfDoneRunMustNotSayDone(Layout layout) throws IOException {
    Contents half = Start.V1_JOURNAL.unpack(layout);
    var invariants = new Invariants(layout, Sources.TONIGHT, half);
    byte[] done = "{\"state\": \"done\"}".getBytes(UTF_8);

    assertThat(invariants.always(half)).isEmpty();
    assertHas(invariants.always(half.with(Invariants.STATUS, done, 0)), "surplus: sub/removed.png");
  }

  private static void assertHas(List<String> wrong, String beginning) {
    assertThat(wrong).anyMatch(one -> one.startsWith(beginning));
  }
}
