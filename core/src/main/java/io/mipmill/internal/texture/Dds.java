package io.mipmill.internal.texture;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** DirectDraw Surface, with the DX10 header, which alone can say sRGB. */
final class Dds implements TextureContainer {
  private static final int HEADER_BYTES = 124;
  private static final int DX10_HEADER_BYTES = 20;
  private static final int PIXEL_FORMAT_AT = 76;
  private static final int PIXEL_FORMAT_BYTES = 32;

  /** The fields that are set: caps, height, width, pitch, pixel format and MIP count. */
  private static final int FIELDS = 0x1 | 0x2 | 0x4 | 0x8 | 0x1000 | 0x20000;

  private static final int HAS_FOUR_CC = 0x4;
  private static final int CAPS_TEXTURE = 0x1000;
  private static final int CAPS_COMPLEX_MIPMAP = 0x8 | 0x400000;
  private static final int DXGI_FORMAT_R8G8B8A8_UNORM = 28;
  private static final int DXGI_FORMAT_R8G8B8A8_UNORM_SRGB = 29;
  private static final int DIMENSION_TEXTURE_2D = 3;
  private static final int ALPHA_MODE_STRAIGHT = 1;

  @Override
  public int headerLength(int levels) {
    return 4 + HEADER_BYTES + DX10_HEADER_BYTES;
  }

  @Override
  public boolean smallestFirst() {
    return false;
  }

  @Override
  public void writeHeader(ByteBuffer header, List<Texels> levels, boolean srgb) {
    Texels full = levels.get(0);
    header.put("DDS ".getBytes(StandardCharsets.US_ASCII)).putInt(HEADER_BYTES).putInt(FIELDS);
    header.putInt(full.height()).putInt(full.width()).putInt(Texels.BYTES * full.width());
    header.putInt(0).putInt(levels.size());
    header.position(PIXEL_FORMAT_AT).putInt(PIXEL_FORMAT_BYTES).putInt(HAS_FOUR_CC);
    header.put("DX10".getBytes(StandardCharsets.US_ASCII));
    header.position(PIXEL_FORMAT_AT + PIXEL_FORMAT_BYTES);
    header.putInt(levels.size() > 1 ? CAPS_TEXTURE | CAPS_COMPLEX_MIPMAP : CAPS_TEXTURE);
    header.position(4 + HEADER_BYTES);
    header.putInt(srgb ? DXGI_FORMAT_R8G8B8A8_UNORM_SRGB : DXGI_FORMAT_R8G8B8A8_UNORM);
    header.putInt(DIMENSION_TEXTURE_2D).putInt(0).putInt(1); // No cube map, one layer.
    header.putInt(ALPHA_MODE_STRAIGHT);
  }
}
