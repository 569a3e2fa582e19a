package io.mipmill.internal.metadata;

import com.twelvemonkeys.imageio.metadata.Directory;
import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.iptc.IPTC;
import com.twelvemonkeys.imageio.metadata.iptc.IPTCReader;
import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who made a picture, and the notice of rights, which is empty if there is none. */
record Credit(List<String> creators, String rights) {
  static final Credit NONE = new Credit(List.of(), "");

  static Credit ofIptc(byte[] iptc) throws IOException {
    Directory records = new IPTCReader().read(new ByteArrayImageInputStream(iptc));
    return new Credit(
        texts(records.getEntryById(IPTC.TAG_BY_LINE)),
        String.join("; ", texts(records.getEntryById(IPTC.TAG_COPYRIGHT_NOTICE))));
  }

  /** Fills in what this one lacks. */
  Credit or(@Nullable Credit other) {
    return other == null
        ? this
        : new Credit(
            creators.isEmpty() ? other.creators : creators,
            rights.isEmpty() ? other.rights : rights);
  }

  /** Cameras fill these tags with spaces when they have nothing to say. */
  private static List<String> texts(@Nullable Entry entry) {
    Object value = entry == null ? null : entry.getValue();
    Stream<Object> values = value instanceof Object[] all ? Arrays.stream(all) : Stream.of(value);
    return values
        .filter(String.class::isInstance)
        .map(text -> text.toString().strip())
        .filter(text -> !text.isEmpty())
        .toList();
  }
}
