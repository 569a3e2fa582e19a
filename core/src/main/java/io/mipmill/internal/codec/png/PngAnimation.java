package io.mipmill.internal.codec.png;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Animation;
import io.mipmill.internal.codec.AnimationCanvas;
import io.mipmill.internal.codec.AnimationCanvas.Disposal;
import io.mipmill.internal.codec.AnimationFrame;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Pixels;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.awt.Rectangle;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The frames of an APNG. The still picture is the first only if a frame control precedes it. */
final class PngAnimation implements Animation {
  private static final int CONTROL_BYTES = 26;
  private static final List<Disposal> DISPOSALS =
      List.of(Disposal.KEEP, Disposal.CLEAR, Disposal.RESTORE);

  private final Input input;
  private final PngFile file;
  private final PngHeader whole;
  private final Header header;
  private final DecodeContext context;
  private final long frameMemory;
  private @Nullable AnimationCanvas canvas;
  private long position = Chunk.SIGNATURE.length;
  private int shown;

  PngAnimation(Input input, PngFile file, PngDecoder still, DecodeContext outer) {
    this.input = input;
    this.file = file;
    this.whole = PngHeader.parse(file.required("IHDR"));
    // The worker's scratch would keep the buffers of every frame until the last is done.
    this.context =
        new DecodeContext(new Scratch(), outer.warnings(), outer.range(), outer.labels());
    this.frameMemory = still.memory(Decoder.FULL_SCALE);
    Header bare = still.header();
    Shape shape = new Shape(whole.width(), whole.height(), Layout.RGBA, bare.shape().depth());
    this.header =
        new Header(
            Format.PNG,
            shape,
            bare.orientation(),
            bare.shape().layout().hasColor() ? bare.color() : bare.color().forGrayAsColor(),
            SampleType.Plain.DIRECT,
            bare.frames());
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public int plays() {
    return file.plays();
  }

  @Override
  public long memory() {
    return AnimationCanvas.memory(header.shape()) + header.shape().bytes() + frameMemory;
  }

  @Override
  public @Nullable AnimationFrame next() {
    if (shown++ >= header.frames()) {
      return null;
    }
    if (canvas == null) {
      canvas = new AnimationCanvas(header.shape());
    }
    ByteBuffer control = control(skipTo("fcTL"));
    Rectangle area =
        new Rectangle(control.getInt(12), control.getInt(16), control.getInt(4), control.getInt(8));
    int disposal = control.get(24) & 0xff;
    if (!new Rectangle(whole.width(), whole.height()).contains(area)
        || disposal >= DISPOSALS.size()) {
      throw Faults.corrupt(Format.PNG, "frame " + shown + " does not fit its canvas");
    }
    canvas.begin(area, DISPOSALS.get(disposal));
    draw(canvas, area, control.get(25) != 0);
    int perSecond = control.getChar(22) == 0 ? 100 : control.getChar(22);
    int millis = (1000 * control.getChar(20) + perSecond / 2) / perSecond;
    return new AnimationFrame(canvas.rows(), AnimationCanvas.millisShown(millis));
  }

  private ByteBuffer control(Chunk chunk) {
    byte[] data = input.bytes(chunk.start(), CONTROL_BYTES);
    CRC32 checksum = Chunk.checksum(chunk.type());
    checksum.update(data);
    if (chunk.length() != CONTROL_BYTES || !chunk.hasChecksum(input, checksum)) {
      throw Faults.corrupt(Format.PNG, "the control of frame " + shown + " fails its checksum");
    }
    return ByteBuffer.wrap(data);
  }

  /** Returns the next chunk of one of these types. */
  private Chunk skipTo(String... types) {
    for (Chunk chunk = Chunk.at(input, position);
        chunk != null;
        chunk = Chunk.at(input, position)) {
      if (chunk.is("IEND") || !chunk.isWellFormed()) {
        throw Faults.corrupt(
            Format.PNG, "it holds " + (shown - 1) + " of its " + header.frames() + " frames");
      }
      position = chunk.end();
      if (Arrays.asList(types).contains(chunk.type())) {
        return chunk;
      }
    }
    throw Faults.truncated(Format.PNG, input);
  }

  private void draw(AnimationCanvas on, Rectangle area, boolean over) {
    PngHeader stored =
        new PngHeader(area.width, area.height, whole.bits(), whole.colorType(), whole.interlaced());
    DataChunks.Run data = DataChunks.Run.from(input, skipTo("IDAT", "fdAT"));
    PngPixels pixels = new PngPixels(stored, file);
    try (PngRows decoded = new PngRows(input, data, pixels, context)) {
      RowReader rows = pixels.inRange(decoded, context);
      Shape shape = rows.shape();
      byte[] row = new byte[shape.rowBytes()];
      byte[] rgba = new byte[area.width * header.shape().pixelBytes()];
      for (int y = 0; y < area.height; y++) {
        rows.read(row);
        Pixels.copy(row, 0, shape, 0, rgba, 0, Layout.RGBA);
        on.draw(y, rgba, over);
      }
    } finally {
      context.scratch().reclaim();
    }
  }
}
