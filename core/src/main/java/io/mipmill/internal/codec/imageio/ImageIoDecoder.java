package io.mipmill.internal.codec.imageio;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.Paletted;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.Raster;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.ImageTypeSpecifier;
import org.jspecify.annotations.Nullable;

/** Decodes the first image of a file with an ImageIO reader, which holds all of it in memory. */
public final class ImageIoDecoder implements Decoder, Paletted {
  private final Format format;
  private final ImageReader reader;
  private final Input input;
  private final SourceStream stream;
  private final ImageTypeSpecifier type;
  private final RasterFormat rasterFormat;
  private final Header header;
  private @Nullable Raster raster;

  private ImageIoDecoder(Format format, ImageReader reader, Input input, DecodeContext context) {
    this.format = format;
    this.reader = reader;
    this.input = input;
    this.stream = new SourceStream(input);
    reader.setInput(stream);
    reader.addIIOReadWarningListener((source, warning) -> context.warnings().accept(warning));
    int width = call(() -> reader.getWidth(0));
    int height = call(() -> reader.getHeight(0));
    Faults.checkExtent(format, width, height);
    this.type = call(() -> storedType(reader));
    this.rasterFormat = call(() -> new RasterFormat(type.getColorModel(), context.warnings()));
    this.header = rasterFormat.header(format, width, height, 1);
  }

  /** Takes over the reader, which is disposed of when the decoder is closed or fails to open. */
  public static ImageIoDecoder open(
      Format format, ImageReader reader, Input input, DecodeContext context) {
    try {
      return new ImageIoDecoder(format, reader, input, context);
    } catch (RuntimeException e) {
      reader.dispose();
      throw e;
    }
  }

  public static Decoder of(BufferedImage image, DecodeContext context) {
    Faults.checkExtent(Format.PNG, image.getWidth(), image.getHeight());
    return new ImageDecoder(image, new RasterFormat(image.getColorModel(), context.warnings()));
  }

  private static ImageTypeSpecifier storedType(ImageReader reader) throws IOException {
    ImageTypeSpecifier raw = reader.getRawImageType(0);
    return raw != null ? raw : reader.getImageTypes(0).next();
  }

  /** Work done by the reader. */
  interface Call<T> {
    T run() throws IOException;
  }

  /** Readers meet a bad file with almost any exception; this gives each its reason. */
  <T> T call(Call<T> work) {
    try {
      return work.run();
    } catch (ImageException | UncheckedIOException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      boolean ended =
          stream.ranOut() || e instanceof EOFException || e.getCause() instanceof EOFException;
      throw ended ? Faults.truncated(format, input) : Faults.corrupt(format, e);
    }
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public long memory(int eighths) {
    Shape shape = header.shape();
    int bits =
        type.getSampleModel().getNumDataElements()
            * DataBuffer.getDataTypeSize(type.getSampleModel().getDataType());
    return shape.pixels() * bits / 8 + 64L * shape.width();
  }

  @Override
  public RowReader rows(int eighths) {
    return rasterFormat.rows(raster());
  }

  @Override
  public RowReader indices() {
    return rasterFormat.indices(raster());
  }

  private Raster raster() {
    if (raster == null) {
      raster = read(param -> param.setDestinationType(type));
    }
    return raster;
  }

  ColorModel colorModel() {
    return type.getColorModel();
  }

  /** Returns the samples as whole bytes, so that an index past a short palette stays as it is. */
  Raster rawIndices() {
    Shape shape = header.shape();
    return read(
        param ->
            param.setDestination(
                new BufferedImage(shape.width(), shape.height(), BufferedImage.TYPE_BYTE_GRAY)));
  }

  private Raster read(Consumer<ImageReadParam> destination) {
    if (memory(FULL_SCALE) > Integer.MAX_VALUE) {
      throw new ImageException(
          Reason.TOO_LARGE, "this " + format + " must be held whole, and takes more than 2 GiB");
    }
    ImageReadParam whole = reader.getDefaultReadParam();
    destination.accept(whole);
    return call(() -> reader.read(0, whole)).getRaster();
  }

  @Override
  public void close() {
    reader.dispose();
  }
}
