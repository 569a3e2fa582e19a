package io.mipmill.internal.codec.webp;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Animation;
import io.mipmill.internal.codec.AnimationCanvas;
import io.mipmill.internal.codec.AnimationCanvas.Disposal;
import io.mipmill.internal.codec.AnimationFrame;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Shape;
import java.awt.Rectangle;
import java.util.Iterator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The frames of an animated WebP. Its background colour is ignored, as in browsers. */
final class WebpFrames implements Animation {
  private final RiffChunk file;
  private final Header header;
  private final boolean libwebp;
  private final Iterator<RiffChunk> frames;
  private @Nullable AnimationCanvas canvas;

  WebpFrames(RiffChunk file, Header first, boolean libwebp) {
    this.file = file;
    this.header =
        first.withShape(new Shape(first.shape().width(), first.shape().height(), Layout.RGBA, 8));
    this.libwebp = libwebp;
    this.frames = chunks(file, "ANMF").iterator();
  }

  private static Stream<RiffChunk> chunks(RiffChunk file, String type) {
    return file.children(RiffChunk.FORM_TYPE_BYTES).filter(chunk -> chunk.is(type));
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public int plays() {
    return chunks(file, "ANIM").findFirst().map(chunk -> chunk.number(4, 2)).orElse(0);
  }

  @Override
  public long memory() {
    Shape shape = header.shape();
    return AnimationCanvas.memory(shape)
        + 2 * file.source().length()
        + (libwebp ? 9 : 48) * shape.pixels();
  }

  @Override
  public @Nullable AnimationFrame next() {
    if (file.isCutOff()) {
      throw Faults.truncated(Format.WEBP, file.source());
    }
    if (!frames.hasNext()) {
      return null;
    }
    Shape whole = header.shape();
    if (canvas == null) {
      canvas = new AnimationCanvas(whole);
    }
    RiffChunk frame = frames.next();
    CodedPicture coded = CodedPicture.ofFrame(frame);
    Rectangle area = new Rectangle(coded.left(), coded.top(), coded.width(), coded.height());
    if (!new Rectangle(whole.width(), whole.height()).contains(area)) {
      throw Faults.corrupt(Format.WEBP, "a frame lies outside the canvas");
    }
    int flags = frame.number(15, 1);
    canvas.begin(area, (flags & RiffChunk.CLEAR_AFTER_FLAG) == 0 ? Disposal.KEEP : Disposal.CLEAR);
    Shape shape = whole.withSize(area.width, area.height);
    byte[] row = new byte[shape.rowBytes()];
    try (DecodedPicture pixels = DecodedPicture.of(coded, shape, libwebp)) {
      for (int y = 0; y < area.height; y++) {
        pixels.copy(y, row, 0);
        canvas.draw(y, row, coded.hasAlpha() && (flags & RiffChunk.REPLACE_FLAG) == 0);
      }
    }
    return new AnimationFrame(canvas.rows(), AnimationCanvas.millisShown(frame.number(12, 3)));
  }
}
