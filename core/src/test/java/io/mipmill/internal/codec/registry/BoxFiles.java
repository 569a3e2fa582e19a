package io.mipmill.internal.codec.registry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** Builds the boxes of HEIF and JPEG 2000 files, from the specifications. */
final class BoxFiles {
  private BoxFiles() {}

  /** An item of a HEIF file. Its number is its place in the list, from 1. */
  @SuppressWarnings("ArrayRecordComponent")
  record Item(String type, boolean hidden, byte[] data, List<byte[]> properties) {
    /** Takes the one coded picture out of a file. */
    static Item codedIn(byte[] file, boolean hidden, byte[]... more) {
      List<byte[]> properties = new ArrayList<>(List.of(find(file, "hvcC"), find(file, "ispe")));
      properties.addAll(List.of(more));
      byte[] data = find(file, "mdat");
      return new Item("hvc1", hidden, Arrays.copyOfRange(data, 8, data.length), properties);
    }
  }

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }

  static byte[] box(String type, byte[]... parts) {
    byte[] contents = join(parts);
    return join(ByteBuffer.allocate(4).putInt(8 + contents.length).array(), text(type), contents);
  }

  static byte[] box(String type, String contentsInHex) {
    return box(type, hex(contentsInHex));
  }

  static byte[] text(String text) {
    return text.getBytes(ISO_8859_1);
  }

  private static byte[] hex(String format, Object... numbers) {
    return HexFormat.of().parseHex(format.formatted(numbers).replace(" ", ""));
  }

  static byte[] find(byte[] file, String type) {
    int at = new String(file, ISO_8859_1).indexOf(type) - 4;
    return Arrays.copyOfRange(file, at, at + ByteBuffer.wrap(file).getInt(at));
  }

  static byte[] reference(String type, int from, int... to) {
    byte[][] targets = Arrays.stream(to).mapToObj(id -> hex("%04x", id)).toArray(byte[][]::new);
    return box(type, hex("%04x %04x", from, to.length), join(targets));
  }

  static byte[] heic(int primary, List<Item> items, byte[]... references) {
    byte[] brands = box("ftyp", text("heic\0\0\0\0mif1heic"));
    int start = brands.length + meta(primary, items, 0, references).length + 8;
    byte[] data = box("mdat", items.stream().map(Item::data).toArray(byte[][]::new));
    return join(brands, meta(primary, items, start, references), data);
  }

  private static byte[] meta(int primary, List<Item> items, int start, byte[]... references) {
    byte[] entries = hex("00000000 %04x", items.size());
    byte[] places = hex("00000000 4400 %04x", items.size());
    byte[] associations = hex("00000000 %08x", items.size());
    List<byte[]> properties = new ArrayList<>();
    int at = start;
    for (int id = 1; id <= items.size(); id++) {
      Item item = items.get(id - 1);
      entries =
          join(
              entries,
              box(
                  "infe",
                  hex("020000%02x %04x 0000", item.hidden ? 1 : 0, id),
                  text(item.type + "\0")));
      places = join(places, hex("%04x 0000 0001 %08x %08x", id, at, item.data.length));
      at += item.data.length;
      associations = join(associations, hex("%04x %02x", id, item.properties.size()));
      for (byte[] property : item.properties) {
        properties.add(property);
        associations = join(associations, hex("%02x", properties.size()));
      }
    }
    return box(
        "meta",
        new byte[4],
        box("hdlr", new byte[8], text("pict"), new byte[13]),
        box("pitm", hex("00000000 %04x", primary)),
        box("iinf", entries),
        box("iref", new byte[4], join(references)),
        box("iprp", box("ipco", properties.toArray(byte[][]::new)), box("ipma", associations)),
        box("iloc", places));
  }
}
