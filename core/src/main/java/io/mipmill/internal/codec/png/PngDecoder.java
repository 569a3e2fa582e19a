package io.mipmill.internal.codec.png;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Animated;
import io.mipmill.internal.codec.Animation;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.Paletted;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.util.ArrayList;
import java.util.List;

/** The picture of a PNG that still viewers show. */
final class PngDecoder implements Decoder, Paletted, Animated {
  private final Input input;
  private final PngFile file;
  private final DecodeContext context;
  private final PngPixels pixels;
  private final Header header;
  private final List<PngRows> open = new ArrayList<>();

  PngDecoder(Input input, PngFile file, DecodeContext context) {
    this.input = input;
    this.file = file;
    this.context = context;
    this.pixels = new PngPixels(PngHeader.parse(file.required("IHDR")), file);
    Shape shape = pixels.shape();
    this.header =
        new Header(
            Format.PNG,
            shape,
            file.orientation(),
            file.color(shape.layout()),
            pixels.storage(),
            file.frames());
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Metadata metadata() {
    return file.metadata();
  }

  @Override
  public long memory(int eighths) {
    return PngRows.memory(file.data(), pixels);
  }

  @Override
  public RowReader rows(int eighths) {
    return pixels.inRange(start(pixels, context), context);
  }

  @Override
  public RowReader indices() {
    close();
    return start(pixels.asIndices(), new DecodeContext(new Scratch(), context.warnings()));
  }

  private RowReader start(PngPixels form, DecodeContext within) {
    PngRows rows = new PngRows(input, file.data(), form, within);
    open.add(rows);
    return rows;
  }

  @Override
  public Animation animation() {
    return new PngAnimation(input, file, this, context);
  }

  @Override
  public void close() {
    open.forEach(PngRows::close);
    open.clear();
  }
}
