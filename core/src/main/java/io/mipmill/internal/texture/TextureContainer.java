package io.mipmill.internal.texture;

import java.nio.ByteBuffer;
import java.util.List;

/** A file format that is a little-endian header and then the levels, back to back. */
interface TextureContainer {
  int headerLength(int levels);

  boolean smallestFirst();

  /** The levels run from the largest, wherever they lie. */
  void writeHeader(ByteBuffer header, List<Texels> levels, boolean srgb);
}
