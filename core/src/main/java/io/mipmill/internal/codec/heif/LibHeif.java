package io.mipmill.internal.codec.heif;

import com.sun.jna.Library;
import com.sun.jna.Pointer;
import com.sun.jna.Structure;
import io.mipmill.internal.codec.natives.NativeCode;
import org.jspecify.annotations.Nullable;

/** The part of libheif's interface that reads a file's primary image. Pointers are longs. */
interface LibHeif extends Library {
  String SONAME = "libheif.so.1";

  int COLORSPACE_RGB = 1;
  int CHANNEL_LUMA = 0;
  int CHANNEL_GREEN = 4;
  int CHANNEL_ALPHA = 6;
  int CHANNEL_INTERLEAVED = 10;

  /** Interleaved RGB; one more adds alpha, and two more make samples 16 bits, high byte first. */
  int CHROMA_RGB = 10;

  /** As a colour space or a chroma format, asks for no conversion. */
  int AS_CODED = 99;

  // Offsets in struct heif_color_profile_nclx.
  int NCLX_PRIMARIES = 4;
  int NCLX_TRANSFER = 8;
  int NCLX_FULL_RANGE = 16;

  /** struct heif_error, which JNA fills by reflection. */
  @Structure.FieldOrder({"code", "subcode", "message"})
  final class Status extends Structure implements Structure.ByValue {
    public int code;
    public int subcode;
    public @Nullable String message;
  }

  /** Throws {@link LinkageError} if the library is absent or older than 1.12. */
  static LibHeif load() {
    NativeCode.open(SONAME).getFunction("heif_image_handle_is_premultiplied_alpha");
    LibHeif library = NativeCode.open(SONAME, LibHeif.class);
    ifPresent(() -> library.heif_init(0));
    return library;
  }

  /** Makes a call that not every release has, and that those without it do not need. */
  static void ifPresent(Runnable call) {
    try {
      call.run();
    } catch (UnsatisfiedLinkError absent) {
      // It works without.
    }
  }

  Status heif_init(long parameters);

  String heif_get_version();

  long heif_context_alloc();

  void heif_context_free(long context);

  void heif_context_set_maximum_image_size_limit(long context, int side);

  void heif_context_set_max_decoding_threads(long context, int threads);

  Status heif_context_read_from_memory_without_copy(
      long context, long data, long size, long options);

  int heif_context_get_number_of_top_level_images(long context);

  int heif_context_get_list_of_top_level_image_IDs(long context, int[] ids, int most);

  Status heif_context_get_primary_image_handle(long context, long[] handle);

  void heif_image_handle_release(long handle);

  int heif_image_handle_get_width(long handle);

  int heif_image_handle_get_height(long handle);

  int heif_image_handle_has_alpha_channel(long handle);

  int heif_image_handle_is_premultiplied_alpha(long handle);

  int heif_image_handle_get_luma_bits_per_pixel(long handle);

  long heif_image_handle_get_raw_color_profile_size(long handle);

  Status heif_image_handle_get_raw_color_profile(long handle, byte[] profile);

  Status heif_image_handle_get_nclx_color_profile(long handle, long[] nclx);

  void heif_nclx_color_profile_free(long nclx);

  int heif_image_handle_get_list_of_metadata_block_IDs(
      long handle, String type, int[] ids, int most);

  long heif_image_handle_get_metadata_size(long handle, int id);

  Status heif_image_handle_get_metadata(long handle, int id, byte[] block);

  Status heif_decode_image(long handle, long[] image, int colorspace, int chroma, long options);

  int heif_image_has_channel(long image, int channel);

  Status heif_image_get_nclx_color_profile(long image, long[] nclx);

  int heif_image_get_width(long image, int channel);

  int heif_image_get_height(long image, int channel);

  int heif_image_get_chroma_format(long image);

  int heif_image_get_bits_per_pixel_range(long image, int channel);

  @Nullable Pointer heif_image_get_plane_readonly(long image, int channel, int[] stride);

  void heif_image_release(long image);
}
