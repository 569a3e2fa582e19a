package io.mipmill.internal.codec.heif;

import com.sun.jna.Pointer;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.natives.NativeBlock;
import io.mipmill.internal.color.Cicp;
import io.mipmill.internal.color.Profiles;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.pixel.Storage;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The primary image of a HEIF file. libheif turns it, so its EXIF orientation is not applied. */
final class HeifDecoder implements Decoder {
  private static final int UNSUPPORTED_FILETYPE = 3;
  private static final int UNSUPPORTED_FEATURE = 4;
  private static final int MEMORY_ERROR = 6;
  private static final int PLUGIN_LOADING_ERROR = 11;
  private static final int END_OF_DATA = 100;
  private static final int UNSUPPORTED_CODEC = 3000;

  /** The codec's frames, the planes copied from them, and a copy for each conversion and turn. */
  private static final int COPIES_HELD = 4;

  private final LibHeif heif;
  private final Format format;
  private final Input input;
  private final NativeBlock file;
  private final long context;
  private final long[] handle = new long[1];
  private final long[] image = new long[1];
  private final Header header;
  private boolean closed;

  HeifDecoder(LibHeif heif, Format format, Input input, DecodeContext decodeContext) {
    this.heif = heif;
    this.format = format;
    this.input = input;
    file = NativeBlock.copyOf(input);
    context = heif.heif_context_alloc();
    try {
      // Every core has an image of its own.
      sinceVersion13(() -> heif.heif_context_set_max_decoding_threads(context, 0));
      check(
          heif.heif_context_read_from_memory_without_copy(context, file.address(), file.size(), 0));
      check(heif.heif_context_get_primary_image_handle(context, handle));
      header = readHeader(handle[0], decodeContext.warnings());
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Makes a call that libheif 1.12 neither has nor needs. */
  static void sinceVersion13(Runnable call) {
    try {
      call.run();
    } catch (UnsatisfiedLinkError older) {
      // It works without.
    }
  }

  private Header readHeader(long primary, Consumer<String> warnings) {
    int width = heif.heif_image_handle_get_width(primary);
    int height = heif.heif_image_handle_get_height(primary);
    Faults.checkExtent(format, width, height);
    Layout layout = Layout.of(true, heif.heif_image_handle_has_alpha_channel(primary) != 0);
    int depth = heif.heif_image_handle_get_luma_bits_per_pixel(primary) > 8 ? 16 : 8;
    return new Header(
        format,
        new Shape(width, height, layout, depth),
        Orientation.UPRIGHT,
        readColor(primary, warnings),
        Storage.Plain.DIRECT,
        Math.max(1, heif.heif_context_get_number_of_top_level_images(context)));
  }

  private SourceColor readColor(long primary, Consumer<String> warnings) {
    byte[] profile =
        new byte[Math.toIntExact(heif.heif_image_handle_get_raw_color_profile_size(primary))];
    if (profile.length > 0) {
      check(heif.heif_image_handle_get_raw_color_profile(primary, profile));
      return Profiles.read(profile, Layout.RGB, warnings);
    }
    long[] nclx = new long[1];
    if (heif.heif_image_handle_get_nclx_color_profile(primary, nclx).code != 0) {
      return SourceColor.SRGB;
    }
    int primaries = new Pointer(nclx[0]).getInt(LibHeif.NCLX_PRIMARIES);
    int transfer = new Pointer(nclx[0]).getInt(LibHeif.NCLX_TRANSFER);
    heif.heif_nclx_color_profile_free(nclx[0]);
    return new Cicp(primaries, transfer).color(warnings);
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Metadata metadata() {
    byte[] exif = block("Exif");
    if (exif != null && exif.length >= Integer.BYTES) {
      // The block starts with the offset of its TIFF structure.
      long start = Integer.BYTES + Integer.toUnsignedLong(ByteBuffer.wrap(exif).getInt());
      exif = Arrays.copyOfRange(exif, (int) Math.min(start, exif.length), exif.length);
    }
    return new Metadata(exif, block("mime"));
  }

  private byte @Nullable [] block(String type) {
    if (closed) {
      throw new IllegalStateException("the decoder is closed");
    }
    int[] id = new int[1];
    if (heif.heif_image_handle_get_list_of_metadata_block_IDs(handle[0], type, id, 1) < 1) {
      return null;
    }
    byte[] block =
        new byte[Math.toIntExact(heif.heif_image_handle_get_metadata_size(handle[0], id[0]))];
    if (block.length > 0) {
      check(heif.heif_image_handle_get_metadata(handle[0], id[0], block));
    }
    return block;
  }

  @Override
  public long memory(int eighths) {
    return 2 * input.length() + COPIES_HELD * header.shape().bytes();
  }

  @Override
  public RowReader rows(int eighths) {
    Shape shape = header.shape();
    boolean alpha = shape.layout().hasAlpha();
    int chroma = LibHeif.CHROMA_RGB + (alpha ? 1 : 0) + (shape.depth() == 16 ? 2 : 0);
    check(heif.heif_decode_image(handle[0], image, LibHeif.COLORSPACE_RGB, chroma, 0));
    int channel = LibHeif.CHANNEL_INTERLEAVED;
    int[] stride = new int[1];
    Pointer plane = heif.heif_image_get_plane_readonly(image[0], channel, stride);
    int bits = heif.heif_image_get_bits_per_pixel_range(image[0], channel);
    if (plane == null
        || stride[0] < shape.rowBytes()
        || heif.heif_image_get_chroma_format(image[0]) != chroma
        || heif.heif_image_get_width(image[0], channel) != shape.width()
        || heif.heif_image_get_height(image[0], channel) != shape.height()) {
      throw Faults.corrupt(format, "its picture is not what its header says");
    }
    boolean premultiplied = alpha && heif.heif_image_handle_is_premultiplied_alpha(handle[0]) != 0;
    return new PlaneRows(shape, plane, stride[0], Math.min(bits, shape.depth()), premultiplied);
  }

  private void check(LibHeif.Status status) {
    if (status.code == 0) {
      return;
    }
    if (status.subcode == END_OF_DATA || isCutOff()) {
      throw Faults.truncated(format, input);
    }
    String cause = String.valueOf(status.message).strip();
    if (status.subcode == UNSUPPORTED_CODEC || status.code == PLUGIN_LOADING_ERROR) {
      String plugin = format == Format.AVIF ? "dav1d" : "libde265";
      throw new ImageException(
          Reason.UNSUPPORTED,
          "libheif1 has no decoder for this %s (%s); install the package libheif-plugin-%s"
              .formatted(format, cause, plugin));
    }
    throw switch (status.code) {
      case UNSUPPORTED_FILETYPE, UNSUPPORTED_FEATURE ->
          new ImageException(
              Reason.UNSUPPORTED, "libheif cannot read this " + format + ": " + cause);
      case MEMORY_ERROR ->
          new ImageException(Reason.TOO_LARGE, "libheif refuses this " + format + ": " + cause);
      default -> Faults.corrupt(format, cause);
    };
  }

  /** Whether the last box reaches past the end of the file. */
  private boolean isCutOff() {
    long at = 0;
    while (at + 16 <= input.length()) {
      ByteBuffer box = ByteBuffer.wrap(input.bytes(at, 16));
      long size = box.getInt(0) == 1 ? box.getLong(8) : Integer.toUnsignedLong(box.getInt(0));
      if (size < 8 || size > input.length() - at) {
        return size >= 8;
      }
      at += size;
    }
    return at < input.length();
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    // Both take a null pointer.
    heif.heif_image_release(image[0]);
    heif.heif_image_handle_release(handle[0]);
    heif.heif_context_free(context);
    file.close();
  }
}
