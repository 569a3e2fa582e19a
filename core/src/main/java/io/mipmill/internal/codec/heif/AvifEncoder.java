package io.mipmill.internal.codec.heif;

import com.sun.jna.CallbackReference;
import com.sun.jna.Pointer;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.heif.AvifPlanes.Plane;
import io.mipmill.internal.codec.natives.NativeBlock;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Shape;
import java.io.ByteArrayOutputStream;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Writes one AVIF file, on the calling thread. */
final class AvifEncoder implements AutoCloseable {
  private static final int MEMORY_ERROR = 6;

  /** libheif writes on the thread that asks it to. */
  private static final ThreadLocal<ByteArrayOutputStream> WRITTEN =
      ThreadLocal.withInitial(ByteArrayOutputStream::new);

  /** The answer of {@link #WRITE}. libheif reads its message, so it has to outlive the call. */
  private static final LibHeif.Status SUCCESS = new LibHeif.Status();

  private static final LibHeifWriting.Write WRITE =
      (context, data, size, user) -> {
        WRITTEN.get().writeBytes(data.getByteArray(0, Math.toIntExact(size)));
        return SUCCESS;
      };

  static {
    SUCCESS.message = "Success";
    SUCCESS.write();
    SUCCESS.setAutoSynch(false);
  }

  private final LibHeifWriting heif;
  private final Shape shape;
  private final AvifPlanes planes;
  private final Encoding encoding;
  private final Deque<Runnable> releases = new ArrayDeque<>();

  AvifEncoder(LibHeifWriting heif, AvifPlanes planes, Encoding encoding) {
    this.heif = heif;
    this.shape = planes.shape();
    this.planes = planes;
    this.encoding = encoding;
  }

  byte[] encode() {
    long context = heif.heif_context_alloc();
    releases.push(() -> heif.heif_context_free(context));
    Pointer nclx = nclx();
    long[] handle = new long[1];
    releases.push(() -> heif.heif_image_handle_release(handle[0]));
    check(
        heif.heif_context_encode_image(
            context, image(nclx), encoder(context), options(nclx), handle));
    byte[] exif = encoding.metadata().exif();
    if (exif != null) {
      check(heif.heif_context_add_exif_metadata(context, handle[0], exif, exif.length));
    }
    byte[] xmp = encoding.metadata().xmp();
    if (xmp != null) {
      check(heif.heif_context_add_XMP_metadata(context, handle[0], xmp, xmp.length));
    }
    return write(context);
  }

  private long encoder(long context) {
    long[] found = new long[1];
    check(heif.heif_context_get_encoder_for_format(context, LibHeifWriting.COMPRESSION_AV1, found));
    long encoder = found[0];
    releases.push(() -> heif.heif_encoder_release(encoder));
    int quality = encoding.lossless() ? 100 : encoding.quality();
    check(heif.heif_encoder_set_lossy_quality(encoder, quality));
    if (encoding.lossless()) {
      check(heif.heif_encoder_set_lossless(encoder, 1));
    }
    check(heif.heif_encoder_set_parameter_integer(encoder, "speed", planes.speed()));
    check(heif.heif_encoder_set_parameter_integer(encoder, "threads", 1));
    check(
        heif.heif_encoder_set_parameter_string(
            encoder, "chroma", planes.halvesChroma() ? "420" : "444"));
    // Only libaom knows this one.
    heif.heif_encoder_set_parameter_string(encoder, "tune", "psnr");
    return encoder;
  }

  private Pointer nclx() {
    Pointer nclx = allocated(heif.heif_nclx_color_profile_alloc());
    releases.push(() -> heif.heif_nclx_color_profile_free(nclx));
    nclx.setInt(LibHeifWriting.NCLX_PRIMARIES, planes.primaries());
    nclx.setInt(LibHeifWriting.NCLX_TRANSFER, planes.transfer());
    nclx.setInt(LibHeifWriting.NCLX_MATRIX, planes.matrix());
    nclx.setByte(LibHeifWriting.NCLX_FULL_RANGE, (byte) 1);
    return nclx;
  }

  /** Readers take the matrix from the container, so it is written even beside a profile. */
  private Pointer options(Pointer nclx) {
    Pointer options = allocated(heif.heif_encoding_options_alloc());
    releases.push(() -> heif.heif_encoding_options_free(options));
    options.setByte(LibHeifWriting.OPTIONS_TWO_COLOR_BOXES, (byte) 1);
    options.setPointer(LibHeifWriting.OPTIONS_NCLX, nclx);
    options.setByte(LibHeifWriting.OPTIONS_OMIT_NCLX, (byte) 0);
    return options;
  }

  private long image(Pointer nclx) {
    boolean color = planes.hasColor();
    int chroma = planes.halvesChroma() ? LibHeifWriting.CHROMA_420 : LibHeifWriting.CHROMA_444;
    long[] created = new long[1];
    check(
        heif.heif_image_create(
            shape.width(),
            shape.height(),
            color ? LibHeifWriting.COLORSPACE_YCBCR : LibHeifWriting.COLORSPACE_MONOCHROME,
            color ? chroma : LibHeifWriting.CHROMA_MONOCHROME,
            created));
    long image = created[0];
    releases.push(() -> heif.heif_image_release(image));
    planes.fill((channel, side) -> plane(image, channel, side));
    if (planes.hasTransparency()) {
      planes.fillAlpha(plane(image, LibHeifWriting.CHANNEL_ALPHA, 1));
    }
    check(heif.heif_image_set_nclx_color_profile(image, nclx));
    byte[] profile = encoding.profile();
    if (profile != null) {
      check(heif.heif_image_set_raw_color_profile(image, "prof", profile, profile.length));
    }
    return image;
  }

  private Plane plane(long image, int channel, int side) {
    int width = (shape.width() + side - 1) / side;
    int height = (shape.height() + side - 1) / side;
    check(heif.heif_image_add_plane(image, channel, width, height, planes.bits()));
    int[] stride = new int[1];
    Pointer samples = allocated(heif.heif_image_get_plane(image, channel, stride));
    long length = (long) stride[0] * height;
    return new Plane(samples.getByteBuffer(0, length).order(ByteOrder.nativeOrder()), stride[0]);
  }

  private byte[] write(long context) {
    try (NativeBlock writer = new NativeBlock(2L * Long.BYTES)) {
      // struct heif_writer: its version, and the function.
      writer.pointer().setInt(0, 1);
      writer.pointer().setPointer(Long.BYTES, CallbackReference.getFunctionPointer(WRITE));
      check(heif.heif_context_write(context, writer.address(), 0));
      byte[] file = WRITTEN.get().toByteArray();
      if (file.length == 0) {
        throw outOfMemory();
      }
      return file;
    } finally {
      WRITTEN.remove();
    }
  }

  private static Pointer allocated(@Nullable Pointer memory) {
    if (memory == null) {
      throw outOfMemory();
    }
    return memory;
  }

  private static ImageException outOfMemory() {
    return new ImageException(Reason.TOO_LARGE, "memory ran out while an AVIF was written");
  }

  private static void check(LibHeif.Status status) {
    if (status.code == MEMORY_ERROR) {
      throw outOfMemory();
    }
    if (status.code != 0) {
      throw new ImageException(
          Reason.UNSUPPORTED,
          "libheif cannot write this AVIF (%s); install the package libheif-plugin-aomenc"
              .formatted(String.valueOf(status.message).strip()));
    }
  }

  @Override
  public void close() {
    releases.forEach(Runnable::run);
    releases.clear();
  }
}
