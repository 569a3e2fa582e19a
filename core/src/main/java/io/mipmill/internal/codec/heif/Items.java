package io.mipmill.internal.codec.heif;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mipmill.internal.codec.Box;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.color.Cicp;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the meta box of a file says of its items, as far as libheif does not tell or gets it wrong.
 * Damage is thrown as {@link BufferUnderflowException} or {@link IndexOutOfBoundsException}.
 */
final class Items {
  static final String DERIVED = "dimg";

  /** The bytes of version and flags with which most boxes begin. */
  static final int VERSION_BYTES = 4;

  /** Where a box of code points has the byte whose top bit means the full range. */
  static final int RANGE_FLAG = 10;

  private static final int LONGEST_META = 32 << 20;

  /** One item refers to others: to its tiles, or to the pictures that it belongs to. */
  record Reference(String type, int from, List<Integer> to) {}

  /** An item's type, and the position of the byte that holds its flag for being hidden. */
  record Item(String type, int flagsAt) {}

  private final Box place;
  private final Input meta;
  private final List<Box> boxes;
  private final int primary;
  private final Map<Integer, Item> items = new HashMap<>();
  private final List<Reference> references = new ArrayList<>();
  private final Map<Integer, List<Box>> properties = new HashMap<>();

  /** Is empty if the file has no meta box. */
  static Optional<Items> read(Input file) {
    return Box.first(Box.within(file, 0, file.length()), "meta")
        .filter(box -> box.length() <= LONGEST_META)
        .map(box -> new Items(box, Input.of(file.bytes(box.start(), (int) box.length()))));
  }

  private Items(Box place, Input meta) {
    this.place = place;
    this.meta = meta;
    this.boxes = Box.within(meta, VERSION_BYTES, meta.length());
    this.primary = box("pitm").map(this::contents).map(in -> number(in, version(in) > 0)).orElse(0);
    box("iinf").ifPresent(this::readItems);
    box("iref").ifPresent(this::readReferences);
    box("iprp").ifPresent(this::readProperties);
  }

  private void readItems(Box list) {
    for (Box entry : list.children(meta, VERSION_BYTES + (version(contents(list)) > 0 ? 4 : 2))) {
      ByteBuffer in = contents(entry);
      int version = version(in);
      if (entry.is("infe") && version >= 2) {
        int id = number(in, version > 2);
        items.put(id, new Item(text(in, in.position() + 2), (int) entry.start() + 3));
      }
    }
  }

  /** Follows the counts and not the lengths of the entries, as libheif does. */
  private void readReferences(Box list) {
    ByteBuffer in = contents(list);
    boolean wide = version(in) > 0;
    while (in.hasRemaining()) {
      in.getInt();
      String type = text(in, in.position());
      in.getInt();
      int from = number(in, wide);
      List<Integer> to = new ArrayList<>();
      for (int left = in.getChar(); left > 0; left--) {
        to.add(number(in, wide));
      }
      references.add(new Reference(type, from, to));
    }
  }

  private void readProperties(Box container) {
    List<Box> parts = container.children(meta, 0);
    List<Box> all = Box.first(parts, "ipco").map(box -> box.children(meta, 0)).orElse(List.of());
    for (Box part : parts.stream().filter(box -> box.is("ipma")).toList()) {
      ByteBuffer in = contents(part);
      boolean wideIndex = (in.get(3) & 1) != 0;
      boolean wideId = version(in) > 0;
      for (int left = in.getInt(); left > 0 && in.hasRemaining(); left--) {
        List<Box> own = properties.computeIfAbsent(number(in, wideId), id -> new ArrayList<>());
        for (int count = in.get() & 0xff; count > 0; count--) {
          int index = wideIndex ? in.getChar() & 0x7fff : in.get() & 0x7f;
          if (index > 0 && index <= all.size()) {
            own.add(all.get(index - 1));
          }
        }
      }
    }
  }

  private ByteBuffer contents(Box box) {
    Objects.checkFromToIndex(box.start(), box.end(), meta.length());
    return box.contents(meta, LONGEST_META);
  }

  private static int version(ByteBuffer in) {
    return in.getInt() >>> 24;
  }

  private static int number(ByteBuffer in, boolean wide) {
    return wide ? in.getInt() : in.getChar();
  }

  private static String text(ByteBuffer in, int at) {
    byte[] code = new byte[4];
    in.get(at, code);
    return new String(code, ISO_8859_1);
  }

  /** Returns where the meta box lies in the file. All other positions count from its contents. */
  Box place() {
    return place;
  }

  byte[] copyOfContents() {
    return meta.bytes(0, (int) meta.length());
  }

  Optional<Box> box(String type) {
    return Box.first(boxes, type).filter(box -> box.end() <= meta.length());
  }

  List<Reference> references() {
    return references;
  }

  Optional<Item> item(int id) {
    return Optional.ofNullable(items.get(id));
  }

  /** Whether the item is a picture combined with a gain map. */
  boolean isToneMap(int id) {
    return item(id).filter(item -> item.type.equals("tmap")).isPresent();
  }

  boolean hasToneMap() {
    return items.keySet().stream().anyMatch(this::isToneMap);
  }

  int statedPrimary() {
    return primary;
  }

  /** Returns the primary item, or the picture without the gain map if it has one. */
  int picture() {
    return isToneMap(primary) ? inputs(primary).stream().findFirst().orElse(primary) : primary;
  }

  /** Returns the items that one is derived from, such as the tiles of a grid. */
  List<Integer> inputs(int id) {
    return references.stream()
        .filter(reference -> reference.from == id && reference.type.equals(DERIVED))
        .flatMap(reference -> reference.to.stream())
        .toList();
  }

  /** Returns the picture, its first tile if it has tiles, and so on. */
  List<Integer> lineage() {
    List<Integer> line = new ArrayList<>(List.of(picture()));
    for (List<Integer> next = inputs(picture());
        !next.isEmpty() && !line.contains(next.get(0));
        next = inputs(next.get(0))) {
      line.add(next.get(0));
    }
    return line;
  }

  /** Returns the properties of one type, first those of the picture and then its first tile's. */
  List<Box> properties(String type) {
    return lineage().stream()
        .flatMap(id -> properties.getOrDefault(id, List.of()).stream())
        .filter(box -> box.is(type))
        .toList();
  }

  /** Returns the boxes that name the colour space by code points; the first counts. */
  Stream<Box> codePointBoxes() {
    return properties("colr").stream()
        .filter(box -> box.length() > RANGE_FLAG && text(contents(box), 0).equals("nclx"));
  }

  Optional<Cicp> cicp() {
    return codePointBoxes()
        .findFirst()
        .map(this::contents)
        .map(in -> new Cicp(in.getChar(4), in.getChar(6)));
  }

  Optional<Boolean> isFullRange() {
    return codePointBoxes().findFirst().map(this::contents).map(in -> in.get(RANGE_FLAG) < 0);
  }

  /** Whether the coded picture has no chroma. */
  boolean isMonochrome() {
    return properties("av1C").stream().limit(1).anyMatch(box -> (contents(box).get(2) & 0x10) != 0)
        || properties("hvcC").stream().limit(1).anyMatch(box -> (contents(box).get(16) & 3) == 0);
  }
}
