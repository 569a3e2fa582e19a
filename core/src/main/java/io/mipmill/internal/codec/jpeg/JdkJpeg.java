package io.mipmill.internal.codec.jpeg;

import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.imageio.JdkCodecs;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Shape;
import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import javax.imageio.IIOImage;
import javax.imageio.ImageReader;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.plugins.jpeg.JPEGImageWriteParam;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.w3c.dom.Element;

/**
 * The portable codec. The JDK's reader is asked for raw components only, so that colour means the
 * same here as on the native path.
 */
final class JdkJpeg implements Scanlines {
  private final Raster components;
  private final boolean luminanceAndChroma;
  private final boolean inks;
  private int y;

  private JdkJpeg(Raster components, ColorModel model) {
    this.components = components;
    this.luminanceAndChroma = model != model.decoded();
    this.inks = model.decoded() == ColorModel.CMYK;
  }

  static Scanlines decode(Input input, Preamble preamble, Damage damage) {
    JpegFrame frame = preamble.frame();
    long samples = (long) frame.width() * frame.height() * frame.components().size();
    if (Math.max(samples, input.length()) > Integer.MAX_VALUE - 1024) {
      throw new ImageException(Reason.TOO_LARGE, "a JPEG this large needs libjpeg-turbo");
    }
    byte[] start = preamble.tidied();
    int rest = (int) (input.length() - preamble.dataStart());
    byte[] file = Arrays.copyOf(start, start.length + rest);
    input.read(preamble.dataStart(), file, start.length, rest);
    ImageReader reader = JdkCodecs.reader("jpeg");
    try (var in = new ByteArrayImageInputStream(file)) {
      reader.addIIOReadWarningListener((source, warning) -> damage.note(warning));
      reader.setInput(in, true, true);
      Raster components = reader.readRaster(0, null);
      damage.throwIfAny();
      return new JdkJpeg(components, preamble.model());
    } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw frame.arithmetic()
          ? new ImageException(Reason.UNSUPPORTED, "arithmetic-coded JPEG needs libjpeg-turbo", e)
          : damage.fail(String.valueOf(e.getMessage()));
    } finally {
      reader.dispose();
    }
  }

  @Override
  public void read(byte[] row) {
    int width = components.getWidth();
    int step = components.getNumBands();
    components.getDataElements(0, y++, width, 1, row);
    if (!luminanceAndChroma) {
      return;
    }
    // YCCK is the complement of CMY, turned into luminance and chroma.
    int complement = inks ? 0xFF : 0;
    for (int at = 0; at < width * step; at += step) {
      float luma = (row[at] & 0xFF) + 0.5f;
      int blue = (row[at + 1] & 0xFF) - 128;
      int red = (row[at + 2] & 0xFF) - 128;
      row[at] = (byte) (clamp(luma + 1.402f * red) ^ complement);
      row[at + 1] = (byte) (clamp(luma - 0.344136f * blue - 0.714136f * red) ^ complement);
      row[at + 2] = (byte) (clamp(luma + 1.772f * blue) ^ complement);
    }
  }

  private static int clamp(float value) {
    return Math.max(0, Math.min(255, (int) value));
  }

  static byte[] encode(Picture picture, int quality, boolean optimize, JpegStyle style) {
    Shape shape = picture.shape();
    int type =
        shape.layout().hasColor() ? BufferedImage.TYPE_3BYTE_BGR : BufferedImage.TYPE_BYTE_GRAY;
    BufferedImage image = new BufferedImage(shape.width(), shape.height(), type);
    image.getRaster().setDataElements(0, 0, shape.width(), shape.height(), picture.samples());
    JPEGImageWriteParam parameters = new JPEGImageWriteParam(null);
    parameters.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    parameters.setCompressionQuality(quality / 100f);
    parameters.setOptimizeHuffmanTables(optimize);
    if (style.progressive()) {
      parameters.setProgressiveMode(ImageWriteParam.MODE_DEFAULT);
    }
    ImageWriter writer = JdkCodecs.writer("jpeg");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      IIOMetadata sampling = style.fullChroma() ? unsampled(writer, image, parameters) : null;
      writer.write(null, new IIOImage(image, null, sampling), parameters);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      writer.dispose();
    }
    return bytes.toByteArray();
  }

  /** Returns the writer's usual header, but with every component at full size. */
  private static IIOMetadata unsampled(
      ImageWriter writer, BufferedImage image, ImageWriteParam parameters) throws IOException {
    IIOMetadata header =
        writer.getDefaultImageMetadata(
            ImageTypeSpecifier.createFromRenderedImage(image), parameters);
    String format = header.getNativeMetadataFormatName();
    Element tree = (Element) header.getAsTree(format);
    Element luma = (Element) tree.getElementsByTagName("componentSpec").item(0);
    luma.setAttribute("HsamplingFactor", "1");
    luma.setAttribute("VsamplingFactor", "1");
    header.setFromTree(format, tree);
    return header;
  }
}
