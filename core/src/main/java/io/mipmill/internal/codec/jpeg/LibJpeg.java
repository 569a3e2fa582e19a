package io.mipmill.internal.codec.jpeg;

import com.sun.jna.Native;
import io.mipmill.internal.codec.natives.NativeCode;

/** The libjpeg 6.2 interface on 64-bit Linux. Pointers are longs, which JNA passes fastest. */
final class LibJpeg {
  static final int VERSION = 62;

  // Sizes and offsets of struct jpeg_decompress_struct and struct jpeg_compress_struct.
  static final int DECOMPRESS_BYTES = 632;
  static final int COMPRESS_BYTES = 520;
  static final int ERR = 0;
  static final int SRC = 40;
  static final int DEST = 40;
  static final int IMAGE_WIDTH = 48;
  static final int COMPONENTS = 56;
  static final int COLOR_SPACE = 60;
  static final int OUT_COLOR_SPACE = 64;
  static final int COMPRESS_COMPONENT_INFO = 88;
  static final int OUTPUT_WIDTH = 136;
  static final int OUTPUT_HEIGHT = 140;
  static final int OUTPUT_COMPONENTS = 148;
  static final int OPTIMIZE_CODING = 264;
  static final int DECOMPRESS_COMPONENT_INFO = 304;
  static final int UNREAD_MARKER = 540;
  static final int COEFFICIENT_CONTROLLER = 560;

  // The same of jpeg_component_info, of which a compressor has ten, and jpeg_destination_mgr.
  static final int COMPONENT_BYTES = 96;
  static final int ALL_COMPONENTS_BYTES = 10 * COMPONENT_BYTES;
  static final int SAMPLING_FACTORS = 8;
  static final int QUANT_TABLE = 80;
  static final int TERM_DESTINATION = 32;

  // The same of the coefficient controller in the bundled version.
  static final int COEFFICIENT_ARRAYS = 64;
  static final int WHOLE_IMAGE = 176;

  // The same of struct jpeg_error_mgr.
  static final int ERROR_MANAGER_BYTES = 168;
  static final int ERROR_EXIT = 0;
  static final int OUTPUT_MESSAGE = 16;
  static final int FORMAT_MESSAGE = 24;
  static final int NUM_WARNINGS = 128;

  static {
    Native.register(LibJpeg.class, NativeCode.bundled());
  }

  private LibJpeg() {}

  static native long jpeg_std_error(long errorManager);

  static native void jpeg_destroy(long info);

  static native int jpeg_read_scanlines(long info, long rowPointers, int most);
}
