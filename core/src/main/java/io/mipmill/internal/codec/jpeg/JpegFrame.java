package io.mipmill.internal.codec.jpeg;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Faults;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** A frame header of a kind that can be decoded: lossy, 8 bits, and 1, 3 or 4 components. */
record JpegFrame(
    int width, int height, List<Component> components, boolean progressive, boolean arithmetic) {
  /** libjpeg's limit. */
  static final int LONGEST_SIDE = 65_500;

  /** A channel, with its blocks per coding unit and its quantisation table. */
  record Component(int id, int across, int down, int table) {}

  static JpegFrame parse(int marker, byte[] payload) {
    if (payload.length < 6 || payload.length != 6 + 3 * (payload[5] & 0xFF)) {
      throw Faults.corrupt(Format.JPEG, "its frame header has a wrong length");
    }
    ByteBuffer in = ByteBuffer.wrap(payload);
    int width = in.getChar(3);
    int height = in.getChar(1);
    int count = payload[5] & 0xFF;
    refuseIf((marker & 4) != 0, "hierarchical coding");
    refuseIf((marker & 3) == 3, "lossless coding");
    refuseIf(payload[0] != 8, (payload[0] & 0xFF) + "-bit samples");
    refuseIf(count != 1 && count != 3 && count != 4, count + " components");
    refuseIf(Math.max(width, height) > LONGEST_SIDE, "a side over 65500 pixels");
    Faults.checkExtent(Format.JPEG, width, height);
    List<Component> components = new ArrayList<>();
    for (int at = 6; at < payload.length; at += 3) {
      int across = payload[at + 1] >> 4 & 15;
      int down = payload[at + 1] & 15;
      if (across < 1 || across > 4 || down < 1 || down > 4) {
        throw Faults.corrupt(Format.JPEG, "its sampling factors are out of range");
      }
      components.add(new Component(payload[at] & 0xFF, across, down, payload[at + 2] & 0xFF));
    }
    return new JpegFrame(width, height, components, (marker & 3) == 2, (marker & 8) != 0);
  }

  int mostAcross() {
    return components.stream().mapToInt(Component::across).max().orElseThrow();
  }

  int mostDown() {
    return components.stream().mapToInt(Component::down).max().orElseThrow();
  }

  int blocksPerUnit() {
    return components.stream().mapToInt(each -> each.across() * each.down()).sum();
  }

  /** Returns what a decoder holds when the picture comes in several scans. */
  long coefficientBytes() {
    long unitsAcross = (width - 1L) / (8L * mostAcross()) + 1;
    long unitsDown = (height - 1L) / (8L * mostDown()) + 1;
    return unitsAcross * unitsDown * blocksPerUnit() * 64 * Short.BYTES;
  }

  private static void refuseIf(boolean condition, String feature) {
    if (condition) {
      throw Faults.unsupported(Format.JPEG, feature);
    }
  }
}
