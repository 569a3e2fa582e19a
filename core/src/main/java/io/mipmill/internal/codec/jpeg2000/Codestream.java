package io.mipmill.internal.codec.jpeg2000;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.InputSlice;
import io.mipmill.internal.pixel.ImageException;
import java.awt.Rectangle;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The main header of a codestream, and where the parts of each tile lie (ITU-T T.800, annex A). */
final class Codestream {
  private static final int SOC = 0xff4f;
  private static final int SIZ = 0xff51;
  private static final int COD = 0xff52;
  private static final int COC = 0xff53;
  private static final int TLM = 0xff55;
  private static final int PLM = 0xff57;
  private static final int RGN = 0xff5e;
  private static final int POC = 0xff5f;
  private static final int PPM = 0xff60;
  private static final int PPT = 0xff61;
  private static final int COM = 0xff64;
  private static final int SOT = 0xff90;
  private static final int SOD = 0xff93;
  private static final int EOC = 0xffd9;

  private static final int SOT_BYTES = 12;
  private static final int MOST_TILES = 65_535;
  private static final int MOST_COMPONENTS = 256;
  private static final int LONGEST_HEADER = 16 << 20;

  /** A component has a sample at every so many points of the grid. */
  record Component(int bits, boolean signed, int stepX, int stepY) {}

  /** A part of a tile: its header from {@code start}, and its packets from {@code data}. */
  record Part(long start, long data, long end) {}

  private final Input input;
  private final byte[] header;
  private final Rectangle area;
  private final Rectangle firstTile;
  private final List<Component> components = new ArrayList<>();
  private final List<CodingStyle> styles = new ArrayList<>();
  private final Map<Integer, List<Part>> parts = new HashMap<>();
  private final Map<Integer, Integer> partsPromised = new HashMap<>();
  private boolean irregular;
  private boolean packsHeaders;
  private boolean transformsColors;
  private boolean cut;
  private boolean ended;

  /** Reads the codestream in this range, which may reach past the end of the file. */
  Codestream(Input input, long start, long end) {
    this.input = input;
    if (unsignedShort(start) != SOC || unsignedShort(start + 2) != SIZ) {
      throw corrupt("its codestream does not begin as one");
    }
    ByteBuffer size = ByteBuffer.wrap(input.bytes(start + 4, unsignedShort(start + 4)));
    this.area = area(size);
    this.firstTile = firstTile(size);
    readComponents(size);
    ByteArrayOutputStream kept = new ByteArrayOutputStream();
    kept.writeBytes(input.bytes(start, 2));
    long at = start + 2;
    for (int marker = SIZ; marker != SOT; marker = unsignedShort(at)) {
      byte[] segment = segment(at);
      // The lengths of tiles and packets would be wrong for one tile taken alone.
      if (marker != TLM && marker != PLM && marker != COM) {
        kept.writeBytes(segment);
      }
      if (kept.size() > LONGEST_HEADER) {
        throw corrupt("its header has no end");
      }
      note(marker, segment);
      at += segment.length;
    }
    this.header = kept.toByteArray();
    if (styles.isEmpty()) {
      throw corrupt("it does not say how it is coded");
    }
    if (packsHeaders && tilesAcross() * tilesDown() > 1) {
      throw Faults.unsupported(Format.JPEG2000, "the packet headers of many tiles in one place");
    }
    findParts(at, end);
  }

  static ImageException corrupt(String cause) {
    return Faults.corrupt(Format.JPEG2000, cause);
  }

  private static Rectangle area(ByteBuffer size) {
    int left = size.getInt(12);
    int top = size.getInt(16);
    long right = Integer.toUnsignedLong(size.getInt(4));
    long bottom = Integer.toUnsignedLong(size.getInt(8));
    Faults.checkExtent(Format.JPEG2000, right - left, bottom - top);
    if (left < 0 || top < 0 || Math.max(right, bottom) > 1 << 30) {
      throw Faults.unsupported(Format.JPEG2000, "an origin so far out");
    }
    return new Rectangle(left, top, (int) right - left, (int) bottom - top);
  }

  /** A tile larger than the picture is cut to it, which changes nothing else. */
  private Rectangle firstTile(ByteBuffer size) {
    int left = size.getInt(28);
    int top = size.getInt(32);
    long width =
        Math.min(Integer.toUnsignedLong(size.getInt(20)), (long) area.x + area.width - left);
    long height =
        Math.min(Integer.toUnsignedLong(size.getInt(24)), (long) area.y + area.height - top);
    if (left < 0
        || top < 0
        || !new Rectangle(left, top, (int) width, (int) height).contains(area.x, area.y)) {
      throw corrupt("its first tile misses the picture");
    }
    return new Rectangle(left, top, (int) width, (int) height);
  }

  private void readComponents(ByteBuffer size) {
    int count = size.getChar(36);
    if (count == 0 || (long) tilesAcross() * tilesDown() > MOST_TILES) {
      throw corrupt("it claims no components or too many tiles");
    }
    for (int at = 38; components.size() < count; at += 3) {
      Component component =
          new Component(
              (size.get(at) & 0x7f) + 1,
              size.get(at) < 0,
              size.get(at + 1) & 0xff,
              size.get(at + 2) & 0xff);
      if (component.stepX == 0 || component.stepY == 0) {
        throw corrupt("a component has no samples");
      }
      if (component.bits > 31 || count > MOST_COMPONENTS) {
        throw Faults.unsupported(
            Format.JPEG2000, count + " components of " + component.bits + " bits");
      }
      components.add(component);
    }
  }

  private void note(int marker, byte[] segment) {
    if (marker == COD || marker == COC) {
      CodingStyle style = marker == COD ? CodingStyle.ofAll(segment) : CodingStyle.ofOne(segment);
      if (styles.size() < MOST_COMPONENTS && !styles.contains(style)) {
        styles.add(style);
      }
    }
    transformsColors |= marker == COD && segment[8] != 0;
    packsHeaders |= marker == PPM;
    irregular |= marker == COC || marker == POC || marker == PPM || marker == PPT || marker == RGN;
  }

  private void findParts(long first, long end) {
    long limit = Math.min(end, input.length());
    long at = first;
    while (at + SOT_BYTES <= limit && unsignedShort(at) == SOT) {
      ByteBuffer sot = ByteBuffer.wrap(input.bytes(at, SOT_BYTES));
      int tile = sot.getChar(4);
      // The last part may leave its length open.
      long next = sot.getInt(6) == 0 ? limit - 2 : at + Integer.toUnsignedLong(sot.getInt(6));
      if (next > limit || (sot.getInt(6) == 0 && unsignedShort(next) != EOC)) {
        cut = true;
        return;
      }
      if (next < at + SOT_BYTES || tile >= tilesAcross() * tilesDown()) {
        throw corrupt("the header of a tile makes no sense");
      }
      parts.computeIfAbsent(tile, unused -> new ArrayList<>()).add(part(at, next));
      partsPromised.merge(tile, sot.get(11) & 0xff, Math::max);
      at = next;
    }
    ended = at + 2 <= limit && unsignedShort(at) == EOC;
    cut = !ended && at + SOT_BYTES > limit && !isEveryPartThere();
  }

  private Part part(long start, long end) {
    long at = start + SOT_BYTES;
    while (at < end && unsignedShort(at) != SOD) {
      if (at + 4 > end || at + 2 + unsignedShort(at + 2) > end) {
        throw corrupt("the header of a tile has no end");
      }
      byte[] segment = segment(at);
      note(unsignedShort(at), segment);
      at += segment.length;
    }
    return new Part(start, Math.min(at + 2, end), end);
  }

  /** A tile need not say how many parts it has; then only the end marker shows that it is whole. */
  private boolean isEveryPartThere() {
    return parts.size() == tilesAcross() * tilesDown()
        && parts.entrySet().stream()
            .allMatch(
                tile -> {
                  int promised = partsPromised.getOrDefault(tile.getKey(), 0);
                  return promised == 0 ? ended : tile.getValue().size() >= promised;
                });
  }

  /** Fails unless all the data is there; OpenJPEG would make up what is not. */
  void checkWhole() {
    if (cut) {
      throw Faults.truncated(Format.JPEG2000, input);
    }
    if (!isEveryPartThere()) {
      throw corrupt("a tile or a part of one is missing");
    }
  }

  private byte[] segment(long at) {
    if (unsignedShort(at) < 0xff00 || unsignedShort(at + 2) < 2) {
      throw corrupt("a marker is missing at byte " + at);
    }
    return input.bytes(at, 2 + unsignedShort(at + 2));
  }

  private int unsignedShort(long at) {
    return ByteBuffer.wrap(input.bytes(at, 2)).getChar();
  }

  /** Returns the picture's place on the reference grid. */
  Rectangle area() {
    return area;
  }

  List<Component> components() {
    return components;
  }

  /** Returns every way in which some tile or component is coded. */
  List<CodingStyle> styles() {
    return styles;
  }

  /** Whether the packets of all tiles and components follow from one style alone. */
  boolean isRegular() {
    return !irregular && styles.size() == 1;
  }

  /** Whether the first three components were turned into luma and chroma by the coder itself. */
  boolean transformsColors() {
    return transformsColors;
  }

  int tilesAcross() {
    return (area.x + area.width - 1 - firstTile.x) / firstTile.width + 1;
  }

  int tilesDown() {
    return (area.y + area.height - 1 - firstTile.y) / firstTile.height + 1;
  }

  int tileWidth() {
    return Math.min(firstTile.width, area.width);
  }

  int tileHeight() {
    return Math.min(firstTile.height, area.height);
  }

  Rectangle tile(int index) {
    Rectangle tile = new Rectangle(firstTile);
    tile.translate(index % tilesAcross() * tile.width, index / tilesAcross() * tile.height);
    return tile.intersection(area);
  }

  /** Returns the index of the tile that holds a point of the grid. */
  int tileAt(int x, int y) {
    return (y - firstTile.y) / firstTile.height * tilesAcross()
        + (x - firstTile.x) / firstTile.width;
  }

  private List<Part> parts(int tile) {
    return parts.getOrDefault(tile, List.of());
  }

  /** Returns the length of {@link #alone}. */
  long lengthAlone(int tile) {
    return header.length + parts(tile).stream().mapToLong(part -> part.end - part.start).sum() + 2;
  }

  /**
   * Returns one tile as a codestream of its own, at the same place on the grid. OpenJPEG decodes
   * area after area only of such a stream, and would search a whole one afresh for each.
   */
  InputStream alone(int tile) {
    Rectangle place = tile(tile);
    ByteBuffer head = ByteBuffer.wrap(header.clone()).position(8);
    head.putInt(place.x + place.width)
        .putInt(place.y + place.height)
        .putInt(place.x)
        .putInt(place.y);
    head.putInt(place.width).putInt(place.height).putInt(place.x).putInt(place.y);
    List<Supplier<InputStream>> pieces = new ArrayList<>();
    pieces.add(() -> new ByteArrayInputStream(head.array()));
    for (Part part : parts(tile)) {
      ByteBuffer sot = ByteBuffer.wrap(input.bytes(part.start, SOT_BYTES)).putShort(4, (short) 0);
      pieces.add(() -> new ByteArrayInputStream(sot.array()));
      pieces.add(
          () -> new InputSlice(input, part.start + SOT_BYTES, part.end - part.start - SOT_BYTES));
    }
    pieces.add(() -> new ByteArrayInputStream(new byte[] {(byte) (EOC >> 8), (byte) EOC}));
    return joined(pieces.stream().map(Supplier::get).iterator());
  }

  /** Returns the packets of a tile. */
  InputStream packets(int tile) {
    return joined(
        parts(tile).stream()
            .<InputStream>map(part -> new InputSlice(input, part.data, part.end - part.data))
            .iterator());
  }

  /** Takes each piece only when it is reached, since each has a buffer. */
  @SuppressWarnings("JdkObsolete") // SequenceInputStream takes nothing newer.
  private static InputStream joined(Iterator<InputStream> pieces) {
    return new SequenceInputStream(
        new Enumeration<InputStream>() {
          @Override
          public boolean hasMoreElements() {
            return pieces.hasNext();
          }

          @Override
          public InputStream nextElement() {
            return pieces.next();
          }
        });
  }
}
