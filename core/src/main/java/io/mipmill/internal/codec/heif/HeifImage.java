package io.mipmill.internal.codec.heif;

import com.sun.jna.Pointer;
import io.mipmill.internal.codec.natives.NativeBlock;
import io.mipmill.internal.color.Cicp;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A file that is open in libheif. Faults are thrown as {@link HeifError}. */
final class HeifImage implements AutoCloseable {
  private static final int UNSPECIFIED = 2;
  private static final int LONGEST_BLOCK = 16 << 20;

  /** A grid or a crop may be coded this much larger than its header says, and twice as large. */
  private static final int SPARE_SIDE = 4096;

  /**
   * How to decode.
   *
   * @param color whether the rows are to be RGB
   * @param monochrome whether the picture is coded without chroma
   * @param fullRange of such a picture, if its container says
   */
  record Request(boolean color, boolean monochrome, @Nullable Boolean fullRange) {
    static Request read(DataInput in) throws IOException {
      return new Request(
          in.readBoolean(), in.readBoolean(), in.readBoolean() ? in.readBoolean() : null);
    }

    void write(DataOutput out) throws IOException {
      out.writeBoolean(color);
      out.writeBoolean(monochrome);
      out.writeBoolean(fullRange != null);
      if (fullRange != null) {
        out.writeBoolean(fullRange);
      }
    }
  }

  private final LibHeif heif;
  private final NativeBlock file;
  private final long context;
  private final long[] handle = new long[1];
  private final long[] image = new long[1];

  HeifImage(LibHeif heif, NativeBlock file) {
    this.heif = heif;
    this.file = file;
    this.context = heif.heif_context_alloc();
  }

  HeifDescription describe() {
    // Every core has an image of its own.
    LibHeif.ifPresent(() -> heif.heif_context_set_max_decoding_threads(context, 0));
    check(heif.heif_context_read_from_memory_without_copy(context, file.address(), file.size(), 0));
    check(heif.heif_context_get_primary_image_handle(context, handle));
    long primary = handle[0];
    byte[] profile = room(heif.heif_image_handle_get_raw_color_profile_size(primary));
    if (profile.length > 0) {
      check(heif.heif_image_handle_get_raw_color_profile(primary, profile));
    }
    int[] ids = new int[Math.max(1, heif.heif_context_get_number_of_top_level_images(context))];
    int count = heif.heif_context_get_list_of_top_level_image_IDs(context, ids, ids.length);
    return new HeifDescription(
        heif.heif_image_handle_get_width(primary),
        heif.heif_image_handle_get_height(primary),
        heif.heif_image_handle_get_luma_bits_per_pixel(primary),
        heif.heif_image_handle_has_alpha_channel(primary) != 0,
        cicp(),
        Arrays.copyOf(ids, count),
        profile,
        block("Exif"),
        block("mime"));
  }

  private Cicp cicp() {
    long[] nclx = new long[1];
    if (heif.heif_image_handle_get_nclx_color_profile(handle[0], nclx).code != 0) {
      return new Cicp(UNSPECIFIED, UNSPECIFIED);
    }
    Pointer fields = new Pointer(nclx[0]);
    Cicp cicp =
        new Cicp(fields.getInt(LibHeif.NCLX_PRIMARIES), fields.getInt(LibHeif.NCLX_TRANSFER));
    heif.heif_nclx_color_profile_free(nclx[0]);
    return cicp;
  }

  private byte[] block(String type) {
    int[] id = new int[1];
    boolean found =
        heif.heif_image_handle_get_list_of_metadata_block_IDs(handle[0], type, id, 1) > 0;
    byte[] block = room(found ? heif.heif_image_handle_get_metadata_size(handle[0], id[0]) : 0);
    if (block.length > 0) {
      check(heif.heif_image_handle_get_metadata(handle[0], id[0], block));
    }
    return block;
  }

  private static byte[] room(long length) {
    return new byte[length > LONGEST_BLOCK ? 0 : (int) length];
  }

  RowReader decode(Shape shape, Request request) {
    int side = 2 * Math.max(shape.width(), shape.height()) + SPARE_SIDE;
    LibHeif.ifPresent(
        () ->
            heif.heif_context_set_maximum_image_size_limit(
                context, Math.min(side, Short.MAX_VALUE + 1)));
    boolean alpha = shape.layout().hasAlpha();
    boolean premultiplied = alpha && heif.heif_image_handle_is_premultiplied_alpha(handle[0]) != 0;
    if (request.monochrome) {
      return grayRows(shape, request.fullRange, premultiplied);
    }
    int chroma = LibHeif.CHROMA_RGB + (alpha ? 1 : 0) + (shape.depth() == 16 ? 2 : 0);
    check(heif.heif_decode_image(handle[0], image, LibHeif.COLORSPACE_RGB, chroma, 0));
    GrayPlanes.Channel all = channel(shape, LibHeif.CHANNEL_INTERLEAVED);
    if (all.stride() < shape.rowBytes() || heif.heif_image_get_chroma_format(image[0]) != chroma) {
      throw mismatch();
    }
    return new PlaneRows(
        shape, all.samples(), all.stride(), Math.min(all.bits(), shape.depth()), premultiplied);
  }

  /** libheif gives the planes as they are coded, but makes RGB of a grid. */
  private RowReader grayRows(Shape shape, @Nullable Boolean fullRange, boolean premultiplied) {
    check(heif.heif_decode_image(handle[0], image, LibHeif.AS_CODED, LibHeif.AS_CODED, 0));
    boolean luma = heif.heif_image_has_channel(image[0], LibHeif.CHANNEL_LUMA) != 0;
    boolean alpha =
        shape.layout().hasAlpha()
            && heif.heif_image_has_channel(image[0], LibHeif.CHANNEL_ALPHA) != 0;
    return new GrayPlanes(
        shape,
        channel(shape, luma ? LibHeif.CHANNEL_LUMA : LibHeif.CHANNEL_GREEN),
        fullRange != null ? fullRange : !luma || isCodedInFullRange(),
        alpha ? channel(shape, LibHeif.CHANNEL_ALPHA) : null,
        premultiplied);
  }

  private boolean isCodedInFullRange() {
    long[] nclx = new long[1];
    if (heif.heif_image_get_nclx_color_profile(image[0], nclx).code != 0) {
      return true;
    }
    boolean full = new Pointer(nclx[0]).getByte(LibHeif.NCLX_FULL_RANGE) != 0;
    heif.heif_nclx_color_profile_free(nclx[0]);
    return full;
  }

  private GrayPlanes.Channel channel(Shape shape, int channel) {
    int[] stride = new int[1];
    Pointer plane = heif.heif_image_get_plane_readonly(image[0], channel, stride);
    int bits = heif.heif_image_get_bits_per_pixel_range(image[0], channel);
    if (plane == null
        || bits < 1
        || (bits > 16 && channel != LibHeif.CHANNEL_INTERLEAVED)
        || stride[0] < shape.width() * (bits > 8 ? 2 : 1)
        || heif.heif_image_get_width(image[0], channel) != shape.width()
        || heif.heif_image_get_height(image[0], channel) != shape.height()) {
      throw mismatch();
    }
    return new GrayPlanes.Channel(plane, stride[0], bits);
  }

  private HeifError mismatch() {
    return new HeifError(HeifError.INVALID_INPUT, 0, "its picture is not what its header says", "");
  }

  private void check(LibHeif.Status status) {
    if (status.code != 0) {
      throw new HeifError(
          status.code, status.subcode, String.valueOf(status.message), heif.heif_get_version());
    }
  }

  @Override
  public void close() {
    // Both take a null pointer.
    heif.heif_image_release(image[0]);
    heif.heif_image_handle_release(handle[0]);
    heif.heif_context_free(context);
  }
}
