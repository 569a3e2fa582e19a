package io.mipmill.internal.codec.registry;

import static com.twelvemonkeys.imageio.metadata.tiff.TIFF.TAG_STRIP_OFFSETS;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Builds big-endian TIFF files from the specification: the data, then directories of 256 bytes. */
final class TiffFiles {
  private static final int DIRECTORY_BYTES = 256;

  private TiffFiles() {}

  /** Returns the fields of an uncompressed 8-bit picture, with more as pairs of tag and value. */
  static Map<Integer, Integer> page(int width, int height, int photometric, int... more) {
    Map<Integer, Integer> fields = new TreeMap<>();
    fields.put(TIFF.TAG_IMAGE_WIDTH, width);
    fields.put(TIFF.TAG_IMAGE_HEIGHT, height);
    fields.put(TIFF.TAG_BITS_PER_SAMPLE, 8);
    fields.put(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, photometric);
    fields.put(TAG_STRIP_OFFSETS, 8);
    for (int i = 0; i < more.length; i += 2) {
      fields.put(more[i], more[i + 1]);
    }
    return fields;
  }

  /** Returns where a directory lies, given at most 248 bytes of data. */
  static int position(int directory) {
    return (directory + 1) * DIRECTORY_BYTES;
  }

  /** Chains the directories, but for one that the first points to as its child. */
  static byte[] file(String dataInHex, List<Map<Integer, Integer>> directories) {
    ByteBuffer file = ByteBuffer.allocate(position(directories.size()));
    file.putInt(0x4d4d002a).putInt(position(0)).put(HexFormat.of().parseHex(dataInHex));
    for (int i = 0; i < directories.size(); i++) {
      Map<Integer, Integer> fields = directories.get(i);
      file.position(position(i)).putShort((short) fields.size());
      fields.forEach(
          (tag, value) ->
              file.putShort(tag.shortValue()).putShort(TIFF.TYPE_LONG).putInt(1).putInt(value));
      boolean last = i + 1 == directories.size() || fields.containsKey(TIFF.TAG_SUB_IFD);
      file.putInt(last ? 0 : position(i + 1));
    }
    return file.array();
  }

  static byte[] file(String dataInHex, Map<Integer, Integer> page) {
    return file(dataInHex, List.of(page));
  }
}
