package io.mipmill.internal.texture;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;

/** KTX 2.0, without supercompression. */
final class Ktx2 implements TextureContainer {
  private static final byte[] IDENTIFIER = HexFormat.of().parseHex("ab4b5458203230bb0d0a1a0a");
  private static final int VK_FORMAT_R8G8B8A8_UNORM = 37;
  private static final int VK_FORMAT_R8G8B8A8_SRGB = 43;
  private static final int FIXED_BYTES = 80;
  private static final int LEVEL_ENTRY_BYTES = 24;

  // The data format descriptor: its length, a block of 24 bytes, and 16 for each channel.
  private static final int DESCRIPTOR_BYTES = 4 + 24 + 16 * Texels.BYTES;
  private static final short DESCRIPTOR_VERSION = 2;
  private static final byte MODEL_RGBSDA = 1;
  private static final byte PRIMARIES_BT709 = 1;
  private static final byte TRANSFER_LINEAR = 1;
  private static final byte TRANSFER_SRGB = 2;
  private static final int CHANNEL_ALPHA = 15;
  private static final int QUALIFIER_LINEAR = 0x10;

  private static final byte[] WRITER = "KTXwriter\0mipmill\0".getBytes(StandardCharsets.UTF_8);
  private static final int KEYS_BYTES = (4 + WRITER.length + 3) & -4;

  @Override
  public int headerLength(int levels) {
    return FIXED_BYTES + LEVEL_ENTRY_BYTES * levels + DESCRIPTOR_BYTES + KEYS_BYTES;
  }

  @Override
  public boolean smallestFirst() {
    return true;
  }

  @Override
  public void writeHeader(ByteBuffer header, List<Texels> levels, boolean srgb) {
    int descriptor = FIXED_BYTES + LEVEL_ENTRY_BYTES * levels.size();
    header.put(IDENTIFIER).putInt(srgb ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_R8G8B8A8_UNORM);
    header.putInt(1); // The bytes of a sample.
    header.putInt(levels.get(0).width()).putInt(levels.get(0).height());
    header.putInt(0).putInt(0).putInt(1); // No depth, no layers, one face.
    header.putInt(levels.size()).putInt(0);
    header.putInt(descriptor).putInt(DESCRIPTOR_BYTES);
    header.putInt(descriptor + DESCRIPTOR_BYTES).putInt(KEYS_BYTES);
    header.position(FIXED_BYTES);
    for (Texels level : levels) {
      header.putLong(level.offset()).putLong(level.length()).putLong(level.length());
    }
    writeDescriptor(header, srgb);
    header.putInt(WRITER.length).put(WRITER);
  }

  private static void writeDescriptor(ByteBuffer header, boolean srgb) {
    header.putInt(DESCRIPTOR_BYTES).putInt(0); // Khronos's basic block.
    header.putShort(DESCRIPTOR_VERSION).putShort((short) (DESCRIPTOR_BYTES - 4));
    header.put(MODEL_RGBSDA).put(PRIMARIES_BT709).put(srgb ? TRANSFER_SRGB : TRANSFER_LINEAR);
    header.put((byte) 0).putInt(0); // Straight alpha, in blocks of one texel.
    header.putLong(Texels.BYTES);
    int alpha = srgb ? CHANNEL_ALPHA | QUALIFIER_LINEAR : CHANNEL_ALPHA;
    for (int channel = 0; channel < Texels.BYTES; channel++) {
      header.putShort((short) (Byte.SIZE * channel)).put((byte) (Byte.SIZE - 1));
      header.put((byte) (channel == Texels.ALPHA ? alpha : channel));
      header.putInt(0).putInt(0).putInt(255); // Its position, and its least and greatest value.
    }
  }
}
