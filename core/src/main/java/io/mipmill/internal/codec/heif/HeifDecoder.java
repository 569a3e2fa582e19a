package io.mipmill.internal.codec.heif;

import com.sun.jna.Pointer;
import io.mipmill.core.result.Format;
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
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.pixel.Storage;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The primary image of a HEIF file. libheif turns it, so its EXIF orientation is not applied. */
final class HeifDecoder implements Decoder {
  /** The codec's frames, the planes copied from them, and a copy for each conversion and turn. */
  private static final int COPIES_HELD = 4;

  private final LibHeif heif;
  private final Format format;
  private final Input input;
  private final @Nullable Items items;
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
    items = Faults.parsing(format, () -> Items.read(input)).orElse(null);
    file = NativeBlock.copyOf(input);
    context = heif.heif_context_alloc();
    try {
      if (items != null) {
        byte[] meta = Faults.parsing(format, () -> mended(items));
        file.pointer().write(items.place().start(), meta, 0, meta.length);
      }
      // Every core has an image of its own.
      sinceVersion13(() -> heif.heif_context_set_max_decoding_threads(context, 0));
      check(
          heif.heif_context_read_from_memory_without_copy(context, file.address(), file.size(), 0));
      check(heif.heif_context_get_primary_image_handle(context, handle));
      header = Faults.parsing(format, () -> readHeader(handle[0], decodeContext.warnings()));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Grey is said to have the full range, so that libheif leaves it alone however it is tiled. */
  private static byte[] mended(Items items) {
    byte[] meta = items.copyOfContents();
    if (items.isMonochrome()) {
      items
          .codePointBoxes()
          .forEach(box -> meta[(int) box.start() + Items.RANGE_FLAG] |= (byte) 0x80);
    }
    return GainMaps.hiddenIn(meta, items);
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
    byte[] profile =
        new byte[Math.toIntExact(heif.heif_image_handle_get_raw_color_profile_size(primary))];
    if (profile.length > 0) {
      check(heif.heif_image_handle_get_raw_color_profile(primary, profile));
    }
    boolean color = !isMonochrome() || Profiles.space(profile).equals("RGB");
    Layout layout = Layout.of(color, heif.heif_image_handle_has_alpha_channel(primary) != 0);
    int depth = heif.heif_image_handle_get_luma_bits_per_pixel(primary) > 8 ? 16 : 8;
    return new Header(
        format,
        new Shape(width, height, layout, depth),
        Orientation.UPRIGHT,
        color(profile, layout, warnings),
        Storage.Plain.DIRECT,
        pictures());
  }

  private boolean isMonochrome() {
    return items != null && items.isMonochrome();
  }

  /** A profile outranks code points, except those of HDR, for which it is a mere stand-in. */
  private SourceColor color(byte[] profile, Layout layout, Consumer<String> warnings) {
    Optional<Cicp> points = items == null ? statedByLibheif() : items.cicp();
    return profile.length > 0 && points.filter(Cicp::isHdr).isEmpty()
        ? Profiles.read(profile, layout, warnings)
        : points.map(cicp -> cicp.color(warnings)).orElse(SourceColor.SRGB);
  }

  /** Asks about a file in the short form, which has no items to read. */
  private Optional<Cicp> statedByLibheif() {
    long[] nclx = new long[1];
    if (heif.heif_image_handle_get_nclx_color_profile(handle[0], nclx).code != 0) {
      return Optional.empty();
    }
    Pointer fields = new Pointer(nclx[0]);
    Cicp cicp =
        new Cicp(fields.getInt(LibHeif.NCLX_PRIMARIES), fields.getInt(LibHeif.NCLX_TRANSFER));
    heif.heif_nclx_color_profile_free(nclx[0]);
    return Optional.of(cicp);
  }

  private int pictures() {
    int[] ids = new int[Math.max(1, heif.heif_context_get_number_of_top_level_images(context))];
    int count = heif.heif_context_get_list_of_top_level_image_IDs(context, ids, ids.length);
    return (int)
        Math.max(
            1,
            Arrays.stream(ids, 0, count)
                .filter(id -> items == null || GainMaps.standsAlone(id, items))
                .count());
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
    boolean premultiplied = alpha && heif.heif_image_handle_is_premultiplied_alpha(handle[0]) != 0;
    if (isMonochrome()) {
      return grayRows(premultiplied);
    }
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
    return new PlaneRows(shape, plane, stride[0], Math.min(bits, shape.depth()), premultiplied);
  }

  /** libheif gives the planes as they are coded, but makes RGB of a grid. */
  private RowReader grayRows(boolean premultiplied) {
    check(heif.heif_decode_image(handle[0], image, LibHeif.AS_CODED, LibHeif.AS_CODED, 0));
    boolean luma = heif.heif_image_has_channel(image[0], LibHeif.CHANNEL_LUMA) != 0;
    boolean fullRange =
        Optional.ofNullable(items)
            .flatMap(Items::isFullRange)
            .orElseGet(() -> !luma || isCodedInFullRange());
    boolean alpha =
        header.shape().layout().hasAlpha()
            && heif.heif_image_has_channel(image[0], LibHeif.CHANNEL_ALPHA) != 0;
    return new GrayPlanes(
        header.shape(),
        channel(luma ? LibHeif.CHANNEL_LUMA : LibHeif.CHANNEL_GREEN),
        fullRange,
        alpha ? channel(LibHeif.CHANNEL_ALPHA) : null,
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

  private GrayPlanes.Channel channel(int channel) {
    Shape shape = header.shape();
    int[] stride = new int[1];
    Pointer plane = heif.heif_image_get_plane_readonly(image[0], channel, stride);
    int bits = heif.heif_image_get_bits_per_pixel_range(image[0], channel);
    if (plane == null
        || bits < 1
        || bits > 16
        || stride[0] < shape.width() * (bits > 8 ? 2 : 1)
        || heif.heif_image_get_width(image[0], channel) != shape.width()
        || heif.heif_image_get_height(image[0], channel) != shape.height()) {
      throw Faults.corrupt(format, "its picture is not what its header says");
    }
    return new GrayPlanes.Channel(plane, stride[0], bits);
  }

  private void check(LibHeif.Status status) {
    if (status.code != 0) {
      throw new Refusals(format, input, heif.heif_get_version()).of(status, items);
    }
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
