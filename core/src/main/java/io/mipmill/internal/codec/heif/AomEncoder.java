package io.mipmill.internal.codec.heif;

import com.sun.jna.Library;
import com.sun.jna.Pointer;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.heif.AvifPlanes.Plane;
import io.mipmill.internal.codec.natives.NativeBlock;
import io.mipmill.internal.codec.natives.NativeCode;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Shape;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Codes 10-bit planes with libaom 3, set as libheif would set it. */
record AomEncoder(AvifPlanes planes, Encoding encoding) {
  private static final int ALL_INTRA = 2;
  private static final int CONSTANT_QUALITY = 3;
  private static final long HIGH_BIT_DEPTH = 0x40000;
  private static final int FORMAT_420_16 = 0x902;
  private static final int FORMAT_444_16 = 0x906;
  private static final int MEMORY_ERROR = 2;
  private static final int ABI_MISMATCH = 3;

  // The releases of libaom 3 number their interface differently, though these parts stay.
  private static final int FIRST_ABI = 23;
  private static final int LAST_ABI = 40;

  // One block holds a context, an iterator over packets, and a configuration.
  private static final int ITERATOR = 128;
  private static final int CONFIG = 256;
  private static final int THREADS = CONFIG + 4;
  private static final int PROFILE = CONFIG + 8;
  private static final int WIDTH = CONFIG + 12;
  private static final int HEIGHT = CONFIG + 16;
  private static final int FRAME_LIMIT = CONFIG + 20;
  private static final int DEPTH = CONFIG + 32;
  private static final int INPUT_DEPTH = CONFIG + 36;
  private static final int RATE_CONTROL = CONFIG + 96;
  private static final int MONOCHROME = CONFIG + 208;
  private static final int STATE_BYTES = CONFIG + 2048;

  // Offsets in aom_image_t and aom_codec_cx_pkt_t.
  private static final int IMAGE_PLANES = 64;
  private static final int IMAGE_STRIDES = 88;
  private static final int PACKET_DATA = 8;
  private static final int PACKET_LENGTH = 16;

  private static final int SET_SPEED = 13;
  private static final int SET_QUANTIZER = 25;
  private static final int SET_LOSSLESS = 31;
  private static final int SET_PRIMARIES = 45;
  private static final int SET_TRANSFER = 46;
  private static final int SET_MATRIX = 47;
  private static final int SET_FULL_RANGE = 52;

  /** The part of libaom's interface that codes one frame. */
  interface LibAom extends Library {
    long aom_codec_av1_cx();

    int aom_codec_enc_config_default(long codec, long config, int usage);

    int aom_codec_enc_init_ver(long context, long codec, long config, long flags, int abi);

    int aom_codec_control(long context, int control, Object... value);

    int aom_codec_encode(long context, @Nullable Pointer image, long time, long length, long flags);

    @Nullable Pointer aom_codec_get_cx_data(long context, long iterator);

    int aom_codec_destroy(long context);

    @Nullable Pointer aom_img_alloc(long reused, int format, int width, int height, int align);

    void aom_img_free(Pointer image);
  }

  /** Returns the AV1 stream of the colour, or of the alpha. */
  byte[] code(boolean alpha) {
    LibAom aom = library();
    Shape shape = planes.shape();
    boolean halves = alpha || planes.halvesChroma();
    Pointer image =
        aom.aom_img_alloc(
            0, halves ? FORMAT_420_16 : FORMAT_444_16, shape.width(), shape.height(), 1);
    if (image == null) {
      throw fault(MEMORY_ERROR);
    }
    try (NativeBlock block = new NativeBlock(STATE_BYTES)) {
      fill(image, alpha);
      start(aom, block, alpha, halves);
      try {
        control(aom, block.address(), alpha);
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        drain(aom, block, image, stream);
        drain(aom, block, null, stream);
        return stream.toByteArray();
      } finally {
        aom.aom_codec_destroy(block.address());
      }
    } finally {
      aom.aom_img_free(image);
    }
  }

  private static LibAom library() {
    try {
      return NativeCode.open("libaom.so.3", LibAom.class);
    } catch (LinkageError absent) {
      throw new ImageException(
          Reason.UNSUPPORTED,
          "this libheif cannot write 10 bits; install the package libaom3, or libheif 1.15.2 or later",
          absent);
    }
  }

  private void fill(Pointer image, boolean alpha) {
    if (alpha) {
      planes.fillAlpha(plane(image, 0, 1));
    } else {
      planes.fill((index, side) -> plane(image, index, side));
    }
    if (alpha || !planes.hasColor()) {
      // libaom looks at the planes of colour even where it writes none.
      for (int index = 1; index < 3; index++) {
        ByteBuffer samples = plane(image, index, 2).samples();
        while (samples.hasRemaining()) {
          samples.putChar((char) (1 << (planes.bits() - 1)));
        }
      }
    }
  }

  private Plane plane(Pointer image, int index, int side) {
    int stride = image.getInt(IMAGE_STRIDES + (long) Integer.BYTES * index);
    long rows = (planes.shape().height() - 1L + side) / side;
    Pointer samples = image.getPointer(IMAGE_PLANES + (long) Long.BYTES * index);
    return new Plane(
        samples.getByteBuffer(0, rows * stride).order(ByteOrder.nativeOrder()), stride);
  }

  private void start(LibAom aom, NativeBlock block, boolean alpha, boolean halves) {
    ByteBuffer state = block.view().put(0, new byte[STATE_BYTES]);
    long codec = aom.aom_codec_av1_cx();
    long config = block.address() + CONFIG;
    check(aom.aom_codec_enc_config_default(codec, config, ALL_INTRA));
    state.putInt(THREADS, 1).putInt(PROFILE, halves ? 0 : 1).putInt(FRAME_LIMIT, 1);
    state.putInt(WIDTH, planes.shape().width()).putInt(HEIGHT, planes.shape().height());
    state.putInt(DEPTH, planes.bits()).putInt(INPUT_DEPTH, planes.bits());
    state.putInt(RATE_CONTROL, CONSTANT_QUALITY);
    state.putInt(MONOCHROME, alpha || !planes.hasColor() ? 1 : 0);
    int status = ABI_MISMATCH;
    for (int abi = FIRST_ABI; status == ABI_MISMATCH && abi <= LAST_ABI; abi++) {
      status = aom.aom_codec_enc_init_ver(block.address(), codec, config, HIGH_BIT_DEPTH, abi);
    }
    check(status);
  }

  private void control(LibAom aom, long context, boolean alpha) {
    int quantizer = encoding.lossless() ? 0 : ((100 - encoding.quality()) * 63 + 50) / 100;
    check(aom.aom_codec_control(context, SET_SPEED, planes.speed()));
    check(aom.aom_codec_control(context, SET_QUANTIZER, quantizer));
    check(aom.aom_codec_control(context, SET_LOSSLESS, encoding.lossless() ? 1 : 0));
    check(aom.aom_codec_control(context, SET_FULL_RANGE, 1));
    if (!alpha) {
      check(aom.aom_codec_control(context, SET_PRIMARIES, planes.primaries()));
      check(aom.aom_codec_control(context, SET_TRANSFER, planes.transfer()));
      check(aom.aom_codec_control(context, SET_MATRIX, planes.matrix()));
    }
  }

  /** Codes an image, or flushes if there is none, and collects what comes out. */
  private static void drain(
      LibAom aom, NativeBlock block, @Nullable Pointer image, ByteArrayOutputStream stream) {
    long context = block.address();
    check(aom.aom_codec_encode(context, image, 0, 1, 0));
    block.view().putLong(ITERATOR, 0);
    Pointer packet = aom.aom_codec_get_cx_data(context, context + ITERATOR);
    for (; packet != null; packet = aom.aom_codec_get_cx_data(context, context + ITERATOR)) {
      boolean isFrame = packet.getInt(0) == 0;
      if (isFrame) {
        int length = Math.toIntExact(packet.getLong(PACKET_LENGTH));
        stream.writeBytes(packet.getPointer(PACKET_DATA).getByteArray(0, length));
      }
    }
  }

  private static void check(int status) {
    if (status != 0) {
      throw fault(status);
    }
  }

  private static ImageException fault(int status) {
    return status == MEMORY_ERROR
        ? new ImageException(Reason.TOO_LARGE, "memory ran out while an AVIF was written")
        : new ImageException(
            Reason.UNSUPPORTED,
            "libaom cannot write this AVIF (error " + status + "); use --depth 8");
  }
}
