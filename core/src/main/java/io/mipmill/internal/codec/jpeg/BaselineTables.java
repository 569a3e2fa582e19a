package io.mipmill.internal.codec.jpeg;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The tables of the file that nearly every camera writes: one Huffman-coded scan with a sound
 * header. These checks are stricter than libjpeg's, which is left to judge every other file.
 */
final class BaselineTables {
  private static final int TABLE_SLOTS = 4;
  private static final int AC_CLASS = 0x10;
  private static final int MOST_BLOCKS_PER_UNIT = 10;

  private final Map<Integer, int[]> quantization = new HashMap<>();
  private final Map<Integer, Supplier<HuffmanTable>> definitions = new HashMap<>();
  private final Map<Integer, HuffmanTable> huffman = new HashMap<>();
  private final Map<Integer, long[]> pairs = new HashMap<>();
  private final Map<Integer, long[]> openings = new HashMap<>();
  private final List<Supplier<Coding>> codings = new ArrayList<>();
  private int restartInterval;

  /**
   * The tables of one component.
   *
   * @param steps of quantisation, in zigzag order
   * @param pairs see {@link HuffmanTable#pairs}
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Coding(int[] steps, HuffmanTable dc, HuffmanTable ac, long[] openings, long[] pairs) {}

  private BaselineTables() {}

  static Optional<BaselineTables> of(Preamble preamble) {
    JpegFrame frame = preamble.frame();
    if (frame.progressive() || frame.arithmetic() || frame.blocksPerUnit() > MOST_BLOCKS_PER_UNIT) {
      return Optional.empty();
    }
    BaselineTables tables = new BaselineTables();
    for (Preamble.Segment segment : preamble.segments()) {
      byte[] payload = segment.payload();
      boolean sound =
          switch (segment.marker()) {
            case Markers.DQT -> tables.defineQuantization(payload);
            case Markers.DHT -> tables.defineHuffman(payload);
            case Markers.DRI -> tables.defineRestarts(payload);
            case Markers.SOS -> tables.serve(payload, frame.components());
            default -> segment.marker() != Markers.DAC;
          };
      if (!sound) {
        return Optional.empty();
      }
    }
    return Optional.of(tables);
  }

  /** Builds the look-ups, which a mere check of the header has no need of. */
  Coding coding(int component) {
    return codings.get(component).get();
  }

  private Coding build(int[] steps, int slots) {
    HuffmanTable dc = huffman(slots >> 4);
    HuffmanTable ac = huffman(AC_CLASS | (slots & 15));
    return new Coding(
        steps,
        dc,
        ac,
        openings.computeIfAbsent(slots, key -> ac.openings(dc)),
        pairs.computeIfAbsent(slots & 15, key -> ac.pairs()));
  }

  private HuffmanTable huffman(int slot) {
    return huffman.computeIfAbsent(slot, key -> Objects.requireNonNull(definitions.get(key)).get());
  }

  /** Returns the units between two restart markers, or 0 if there are none. */
  int restartInterval() {
    return restartInterval;
  }

  private boolean defineRestarts(byte[] payload) {
    if (payload.length != 2) {
      return false;
    }
    restartInterval = (payload[0] & 0xFF) << 8 | (payload[1] & 0xFF);
    return true;
  }

  private boolean defineQuantization(byte[] payload) {
    int at = 0;
    while (at < payload.length) {
      int slot = payload[at] & 15;
      int bytes = 1 + (payload[at++] >> 4 & 15);
      if (slot >= TABLE_SLOTS || bytes > 2 || at + 64 * bytes > payload.length) {
        return false;
      }
      int[] steps = new int[64];
      for (int i = 0; i < 64 * bytes; i++) {
        steps[i / bytes] = steps[i / bytes] << 8 | (payload[at++] & 0xFF);
      }
      quantization.put(slot, steps);
    }
    return true;
  }

  private boolean defineHuffman(byte[] payload) {
    int at = 0;
    while (at + HuffmanTable.LONGEST_CODE < payload.length) {
      int slot = payload[at++] & 0xFF;
      int start = at;
      int symbols = 0;
      int unusedCodes = 1;
      for (int length = 1; length <= HuffmanTable.LONGEST_CODE; length++) {
        int count = payload[at++] & 0xFF;
        symbols += count;
        unusedCodes = 2 * unusedCodes - count;
        // The code of all ones is reserved.
        if (unusedCodes < 1) {
          return false;
        }
      }
      if ((slot & ~AC_CLASS) >= TABLE_SLOTS || symbols > Math.min(256, payload.length - at)) {
        return false;
      }
      for (int end = at + symbols; at < end; at++) {
        // A DC symbol is a number of bits.
        if (slot < AC_CLASS && (payload[at] & 0xFF) > 15) {
          return false;
        }
      }
      definitions.put(slot, () -> new HuffmanTable(payload, start));
    }
    return at == payload.length;
  }

  /** Whether a scan holds each component once, in order, and has all the tables it names. */
  private boolean serve(byte[] scan, List<JpegFrame.Component> components) {
    if (scan.length != 4 + 2 * components.size() || scan[0] != components.size()) {
      return false;
    }
    BitSet ids = new BitSet();
    int at = 1;
    for (JpegFrame.Component component : components) {
      int id = scan[at++] & 0xFF;
      int slots = scan[at++] & 0xFF;
      int[] steps = quantization.get(component.table());
      if (id != component.id()
          || ids.get(id)
          || steps == null
          || !definitions.containsKey(slots >> 4)
          || !definitions.containsKey(AC_CLASS | (slots & 15))) {
        return false;
      }
      ids.set(id);
      codings.add(() -> build(steps, slots));
    }
    return true;
  }
}
