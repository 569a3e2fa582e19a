package io.mipmill.internal.texture;

/** One level of straight RGBA, where it lies in its file. Texels are numbered row by row. */
@SuppressWarnings("ArrayRecordComponent")
record Texels(byte[] file, int offset, int width, int height) {
  static final int BYTES = 4;
  static final int ALPHA = 3;

  int count() {
    return width * height;
  }

  int length() {
    return BYTES * count();
  }

  int at(int texel) {
    return offset + BYTES * texel;
  }

  int get(int texel, int channel) {
    return file[at(texel) + channel] & 0xff;
  }

  void set(int texel, int channel, int level) {
    file[at(texel) + channel] = (byte) level;
  }
}
