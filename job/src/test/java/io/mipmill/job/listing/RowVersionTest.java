package io.mipmill.job.listing;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import org.junit.jupiter.api.Test;

class RowVersionTest {
  private static Item row(String uri, long modified, String digest) {
    var body = new Body.TableRow(0, 3, -1, "", 50, Body.BY_CONTENT + digest);
    return new Item("a", "file:/t", Entry.file(Location.parse(uri), 900, modified, ""), body);
  }

  @Test
  void aRowThatTheFirstReleaseStampedIsDoneWhileItsFileIsUnchanged() {
    var stored = new Stamp(900, 7, "");
    assertThat(row("file:/t/1", 7, "aa").isVersion("file:/t/1", stored)).isTrue();
    assertThat(row("file:/t/1", 8, "aa").isVersion("file:/t/1", stored)).isFalse();
    assertThat(row("file:/t/2", 7, "aa").isVersion("file:/t/1", stored)).isFalse();
  }
}
