package io.mipmill.internal.codec.heif;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mipmill.internal.codec.Box;
import io.mipmill.internal.codec.heif.Items.Reference;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Hides gain maps from libheif. From iOS 18 on, a photograph shares its alpha, depth, thumbnail and
 * metadata with a {@code tmap} item, and libheif before 1.18 refuses both such an item and any of
 * those references that has two targets.
 */
final class GainMaps {
  private static final Set<String> BELONGING = Set.of("auxl", "thmb", "cdsc", "prem");
  private static final int HIDDEN = 1;

  private GainMaps() {}

  /** Returns the contents of the meta box, of the same length, as every libheif reads them. */
  static byte[] hiddenIn(byte[] meta, Items items) {
    if (items.picture() != items.statedPrimary()) {
      Box primary = items.box("pitm").orElseThrow();
      int at = (int) primary.start();
      put(ByteBuffer.wrap(meta).position(at + Items.VERSION_BYTES), items.picture(), meta[at] > 0);
      items.item(items.picture()).ifPresent(base -> meta[base.flagsAt()] &= ~HIDDEN);
    }
    List<Reference> kept = items.references().stream().flatMap(each -> plain(each, items)).toList();
    Box handler = items.box("hdlr").orElse(null);
    Box list = items.box("iref").orElse(null);
    if (handler == null || list == null || kept.equals(items.references())) {
      return meta;
    }
    byte[] shorter = referenceBox(kept, meta[(int) list.start()] != 0, list);
    // No box fits into so few bytes, but the handler's name may end in any number of zeros.
    byte[] longer = Arrays.copyOfRange(meta, (int) handler.position(), (int) handler.end());
    longer =
        Arrays.copyOf(
            longer, longer.length + (int) (list.end() - list.position()) - shorter.length);
    ByteBuffer.wrap(longer).putInt(longer.length);
    ByteBuffer mended = ByteBuffer.allocate(meta.length);
    int done = 0;
    for (Box box :
        Stream.of(handler, list).sorted(Comparator.comparingLong(Box::position)).toList()) {
      mended.put(meta, done, (int) box.position() - done).put(box.is("hdlr") ? longer : shorter);
      done = (int) box.end();
    }
    return mended.put(meta, done, meta.length - done).array();
  }

  /** Returns the reference with one target that is no gain map's, or nothing. */
  private static Stream<Reference> plain(Reference reference, Items items) {
    if (items.isToneMap(reference.from())) {
      return Stream.empty();
    }
    if (!BELONGING.contains(reference.type())) {
      return Stream.of(reference);
    }
    return reference.to().stream()
        .map(target -> target == items.statedPrimary() ? items.picture() : target)
        .filter(target -> !items.isToneMap(target))
        .min(Comparator.comparing(target -> target != items.picture()))
        .map(target -> new Reference(reference.type(), reference.from(), List.of(target)))
        .stream();
  }

  private static byte[] referenceBox(List<Reference> references, boolean wide, Box original) {
    ByteBuffer box = ByteBuffer.allocate((int) (original.end() - original.position()));
    box.putInt(0).put("iref".getBytes(ISO_8859_1)).putInt(wide ? 1 << 24 : 0);
    for (Reference reference : references) {
      int start = box.position();
      put(box.putInt(0).put(reference.type().getBytes(ISO_8859_1)), reference.from(), wide);
      box.putShort((short) reference.to().size());
      reference.to().forEach(target -> put(box, target, wide));
      box.putInt(start, box.position() - start);
    }
    return Arrays.copyOf(box.putInt(0, box.position()).array(), box.position());
  }

  private static void put(ByteBuffer out, int id, boolean wide) {
    if (wide) {
      out.putInt(id);
    } else {
      out.putShort((short) id);
    }
  }

  /** Whether an item is a picture in its own right, and no part of another. */
  static boolean standsAlone(int id, Items items) {
    return !items.isToneMap(id)
        && items.references().stream()
            .noneMatch(
                reference ->
                    items.isToneMap(reference.from())
                        ? reference.type().equals(Items.DERIVED) && reference.to().indexOf(id) > 0
                        : reference.from() == id
                            && Set.of("auxl", "thmb").contains(reference.type()));
  }
}
