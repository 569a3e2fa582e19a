package io.mipmill.internal.codec.heif;

import com.sun.jna.Callback;
import com.sun.jna.Library;
import com.sun.jna.Pointer;
import io.mipmill.internal.codec.heif.LibHeif.Status;
import org.jspecify.annotations.Nullable;

/** The part of libheif's interface that writes one image. Pointers are longs. */
interface LibHeifWriting extends Library {
  int COMPRESSION_AV1 = 4;
  int COLORSPACE_YCBCR = 0;
  int COLORSPACE_MONOCHROME = 2;
  int CHROMA_MONOCHROME = 0;
  int CHROMA_420 = 1;
  int CHROMA_444 = 3;

  /** Y, Cb and Cr are the channels 0 to 2. */
  int CHANNEL_ALPHA = 6;

  // Offsets in struct heif_color_profile_nclx.
  int NCLX_PRIMARIES = 4;
  int NCLX_TRANSFER = 8;
  int NCLX_MATRIX = 12;
  int NCLX_FULL_RANGE = 16;

  // Offsets in struct heif_encoding_options, as far as its version 4.
  int OPTIONS_TWO_COLOR_BOXES = 3;
  int OPTIONS_NCLX = 8;
  int OPTIONS_OMIT_NCLX = 16;

  /** The function of struct heif_writer. */
  interface Write extends Callback {
    Status invoke(long context, Pointer data, long size, long user);
  }

  /** Returns 0xMMmmpp00 for the major and minor version and the patch. */
  int heif_get_version_number();

  long heif_context_alloc();

  void heif_context_free(long context);

  int heif_have_encoder_for_format(int compression);

  Status heif_context_get_encoder_for_format(long context, int compression, long[] encoder);

  Status heif_encoder_set_lossy_quality(long encoder, int quality);

  Status heif_encoder_set_lossless(long encoder, int enable);

  Status heif_encoder_set_parameter_integer(long encoder, String name, int value);

  Status heif_encoder_set_parameter_string(long encoder, String name, String value);

  void heif_encoder_release(long encoder);

  Status heif_image_create(int width, int height, int colorspace, int chroma, long[] image);

  Status heif_image_add_plane(long image, int channel, int width, int height, int bits);

  @Nullable Pointer heif_image_get_plane(long image, int channel, int[] stride);

  Status heif_image_set_nclx_color_profile(long image, Pointer nclx);

  Status heif_image_set_raw_color_profile(long image, String type, byte[] profile, long size);

  void heif_image_release(long image);

  @Nullable Pointer heif_nclx_color_profile_alloc();

  void heif_nclx_color_profile_free(Pointer nclx);

  @Nullable Pointer heif_encoding_options_alloc();

  void heif_encoding_options_free(Pointer options);

  Status heif_context_encode_image(
      long context, long image, long encoder, Pointer options, long[] handle);

  void heif_image_handle_release(long handle);

  Status heif_context_add_exif_metadata(long context, long handle, byte[] data, int size);

  Status heif_context_add_XMP_metadata(long context, long handle, byte[] data, int size);

  Status heif_context_write(long context, long writer, long user);
}
