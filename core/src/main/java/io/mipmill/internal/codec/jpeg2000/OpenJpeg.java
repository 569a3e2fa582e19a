package io.mipmill.internal.codec.jpeg2000;

import com.sun.jna.Callback;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.mipmill.internal.codec.natives.NativeCode;

/** The part of OpenJPEG's interface that decodes a codestream. Pointers are longs. */
final class OpenJpeg {
  static final int CODESTREAM = 0;

  /**
   * Twice the size of opj_dparameters_t, whose first field is the number of levels to leave out.
   */
  static final int PARAMETER_BYTES = 16 << 10;

  // Offsets in opj_image_t.
  static final int IMAGE_COMPONENT_COUNT = 16;
  static final int IMAGE_COMPONENTS = 24;

  // Offsets in opj_image_comp_t.
  static final int COMPONENT_WIDTH = 8;
  static final int COMPONENT_HEIGHT = 12;
  static final int COMPONENT_LEFT = 16;
  static final int COMPONENT_TOP = 20;
  static final int COMPONENT_SAMPLES = 48;
  static final int COMPONENT_BYTES = 64;

  static {
    Native.register(OpenJpeg.class, NativeCode.bundled());
  }

  /** Returns the count of bytes that it has read, or -1 at the end. */
  interface ReadFunction extends Callback {
    long invoke(Pointer into, long count, long user);
  }

  /** Takes the text of an error. */
  interface MessageFunction extends Callback {
    void invoke(String message, long user);
  }

  private OpenJpeg() {}

  static native long opj_create_decompress(int format);

  static native void opj_destroy_codec(long codec);

  static native void opj_set_default_decoder_parameters(long parameters);

  static native int opj_setup_decoder(long codec, long parameters);

  static native int opj_codec_set_threads(long codec, int threads);

  static native int opj_set_error_handler(long codec, MessageFunction handler, long user);

  static native long opj_stream_create(long bufferBytes, int isInput);

  static native void opj_stream_set_read_function(long stream, ReadFunction function);

  static native void opj_stream_set_user_data_length(long stream, long length);

  static native void opj_stream_destroy(long stream);

  static native int opj_read_header(long stream, long codec, long[] image);

  static native int opj_set_decode_area(
      long codec, long image, int left, int top, int right, int bottom);

  static native int opj_decode(long codec, long stream, long image);

  static native void opj_image_destroy(long image);
}
