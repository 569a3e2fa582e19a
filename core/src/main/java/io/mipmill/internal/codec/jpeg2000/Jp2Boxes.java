package io.mipmill.internal.codec.jpeg2000;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Box;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.sample.Bits;
import io.mipmill.internal.metadata.Metadata;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The boxes around a codestream (ITU-T T.800, annex I). A bare codestream has none. */
final class Jp2Boxes {
  static final int UNSTATED = -1;

  private static final int LONGEST_BOX = 16 << 20;
  private static final int ENUMERATED = 1;
  private static final int UUID_BYTES = 16;
  private static final byte[] XMP = HexFormat.of().parseHex("be7acfcb97a942e89c71999491e3afac");
  private static final byte[] EXIF = "JpgTiffExif->JP2".getBytes(ISO_8859_1);

  /**
   * What a channel is for.
   *
   * @param kind 0 for a colour, 1 for alpha, 2 for alpha by which the colours are multiplied
   * @param color which colour it is, from 1
   */
  record Role(int channel, int kind, int color) {}

  private final Input input;
  private final List<Box> outer;
  private final List<Box> header;

  Jp2Boxes(Input input) {
    this.input = input;
    this.outer = input.bytes(0, 1)[0] == 0 ? Box.within(input, 0, input.length()) : List.of();
    this.header = Box.first(outer, "jp2h").map(box -> box.children(input, 0)).orElse(List.of());
  }

  Codestream codestream() {
    if (outer.isEmpty()) {
      return new Codestream(input, 0, input.length());
    }
    Optional<Box> data = Box.first(outer, "jp2c");
    if (data.isPresent()) {
      // Writers that cannot go back leave a wrong length, so the codestream itself says where it
      // ends.
      return new Codestream(input, data.get().start(), Math.max(data.get().end(), input.length()));
    }
    if (Stream.of("ftbl", "moov", "page").anyMatch(type -> Box.first(outer, type).isPresent())) {
      throw Faults.unsupported(Format.JPEG2000, "fragments, layered pages or video");
    }
    throw outer.get(outer.size() - 1).end() + 16 > input.length()
        ? Faults.truncated(Format.JPEG2000, input)
        : Codestream.corrupt("it has no codestream");
  }

  int codestreams() {
    return (int) Math.max(1, outer.stream().filter(box -> box.is("jp2c")).count());
  }

  private Optional<ByteBuffer> contents(String type) {
    return Box.first(header, type).map(box -> box.contents(input, LONGEST_BOX));
  }

  /** Returns the number of the colour space, unless there is none or a profile stands for it. */
  int colorSpace() {
    return contents("colr")
        .filter(in -> in.get(0) == ENUMERATED)
        .map(in -> in.getInt(3))
        .orElse(UNSTATED);
  }

  /** Of several ways to give the colour space, a profile is the most exact. */
  byte @Nullable [] profile() {
    return header.stream()
        .filter(box -> box.is("colr"))
        .map(box -> box.contents(input, LONGEST_BOX))
        .filter(in -> in.get(0) == 2 || in.get(0) == 3)
        .map(in -> after(in, 3))
        .findFirst()
        .orElse(null);
  }

  List<Role> roles() {
    List<Role> roles = new ArrayList<>();
    contents("cdef")
        .ifPresent(
            in -> {
              for (int left = in.getChar(); left > 0; left--) {
                roles.add(new Role(in.getChar(), in.getChar(), in.getChar()));
              }
            });
    return roles;
  }

  /** Returns each entry of the palette as its channels, in 8 bits. */
  Optional<int[][]> palette() {
    return contents("pclr")
        .map(
            in -> {
              int count = in.getChar();
              int columns = in.get() & 0xff;
              if (count == 0 || count > 1024 || columns == 0 || columns > 4) {
                throw Codestream.corrupt("its palette makes no sense");
              }
              int[] bits = IntStream.range(0, columns).map(i -> (in.get() & 0x1f) + 1).toArray();
              int[] order = paletteColumns(columns);
              int[][] entries = new int[count][];
              for (int i = 0; i < count; i++) {
                int[] stored = Arrays.stream(bits).map(depth -> entry(in, depth)).toArray();
                entries[i] = Arrays.stream(order).map(column -> stored[column]).toArray();
              }
              return entries;
            });
  }

  /** Returns the column of the palette that each channel takes. */
  private int[] paletteColumns(int columns) {
    ByteBuffer map = contents("cmap").orElse(null);
    if (map == null) {
      return IntStream.range(0, columns).toArray();
    }
    int[] order = new int[Math.min(4, map.limit() / 4)];
    for (int i = 0; i < order.length; i++) {
      if (map.getChar(4 * i) != 0 || map.get(4 * i + 2) != 1) {
        throw Faults.unsupported(Format.JPEG2000, "a palette beside other components");
      }
      order[i] = map.get(4 * i + 3);
    }
    return order;
  }

  private static int entry(ByteBuffer in, int bits) {
    long value = 0;
    for (int read = 0; read < bits; read += 8) {
      value = value << 8 | (in.get() & 0xff);
    }
    return Bits.rescale(value, (1L << bits) - 1, 0xff);
  }

  Metadata metadata() {
    byte[] exif = named(EXIF);
    // Some writers keep the prefix that the block has in a JPEG.
    boolean prefixed = exif != null && exif.length > 6 && exif[0] == 'E';
    return new Metadata(
        exif != null && prefixed ? after(ByteBuffer.wrap(exif), 6) : exif, named(XMP));
  }

  private byte @Nullable [] named(byte[] uuid) {
    return outer.stream()
        .filter(box -> box.is("uuid") && box.end() <= input.length() && box.length() <= LONGEST_BOX)
        .filter(box -> box.contents(input, UUID_BYTES).equals(ByteBuffer.wrap(uuid)))
        .map(box -> after(box.contents(input, LONGEST_BOX), UUID_BYTES))
        .findFirst()
        .orElse(null);
  }

  private static byte[] after(ByteBuffer in, int skipped) {
    byte[] rest = new byte[Math.max(0, in.limit() - skipped)];
    in.get(Math.min(skipped, in.limit()), rest);
    return rest;
  }
}
