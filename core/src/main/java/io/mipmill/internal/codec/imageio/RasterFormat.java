package io.mipmill.internal.codec.imageio;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.sample.Bits;
import io.mipmill.internal.codec.sample.ColorChannels;
import io.mipmill.internal.codec.sample.ColorTable;
import io.mipmill.internal.codec.sample.Interpretation;
import io.mipmill.internal.codec.sample.Model;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Shape;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_ColorSpace;
import java.awt.image.ColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the rasters of one colour model hold. Samples are taken as stored and never through {@code
 * getRGB}, which thinks that grey is linear and would turn 128 into 188.
 */
final class RasterFormat {
  private final ColorModel model;
  private final Interpretation interpretation;
  private final SourceColor color;

  RasterFormat(ColorModel model, Consumer<String> warnings) {
    this.model = model;
    byte[] profile = profile(model.getColorSpace());
    this.interpretation = interpret(profile, warnings);
    this.color = interpretation.color(isForeign() ? null : profile, warnings);
  }

  private static byte @Nullable [] profile(ColorSpace space) {
    boolean untagged = space.isCS_sRGB() || space == ColorSpace.getInstance(ColorSpace.CS_GRAY);
    return !untagged && space instanceof ICC_ColorSpace icc ? icc.getProfile().getData() : null;
  }

  private boolean isCmyk() {
    return model.getColorSpace().getType() == ColorSpace.TYPE_CMYK;
  }

  /** Whether only the model itself can say what its samples mean. */
  private boolean isForeign() {
    int type = model.getColorSpace().getType();
    return type != ColorSpace.TYPE_GRAY && type != ColorSpace.TYPE_RGB && !isCmyk();
  }

  private Interpretation interpret(byte @Nullable [] profile, Consumer<String> warnings) {
    if (model instanceof IndexColorModel indexed) {
      int[] colors = new int[indexed.getMapSize()];
      indexed.getRGBs(colors);
      return ColorTable.of(colors);
    }
    ColorChannels.Alpha alpha =
        model.hasAlpha() ? ColorChannels.Alpha.STRAIGHT : ColorChannels.Alpha.NONE;
    if (isForeign()) {
      return new ColorChannels(Model.RGB, false, alpha, 4, 8);
    }
    Model colors = model.getNumColorComponents() == 1 ? Model.GRAY : Model.RGB;
    return new ColorChannels(
        isCmyk() ? Model.cmyk(profile, warnings) : colors,
        false,
        model.hasAlpha() && model.isAlphaPremultiplied()
            ? ColorChannels.Alpha.PREMULTIPLIED
            : alpha,
        model.getNumComponents(),
        Arrays.stream(model.getComponentSize()).anyMatch(bits -> bits > 8) ? 16 : 8);
  }

  Header header(Format format, int width, int height, int frames) {
    Shape shape = interpretation.shape(width, height);
    return new Header(format, shape, Orientation.UPRIGHT, color, storage(), frames);
  }

  private SampleType storage() {
    if (interpretation instanceof ColorTable palette && palette.isBlackAndWhite()) {
      return SampleType.Plain.BILEVEL;
    }
    boolean is565 = Arrays.equals(model.getComponentSize(), new int[] {5, 6, 5});
    return is565 ? SampleType.Plain.RGB565 : interpretation.storage();
  }

  RowReader rows(Raster raster) {
    return rows(raster, interpretation);
  }

  RowReader indices(Raster raster) {
    return rows(raster, ColorTable.INDICES);
  }

  private RowReader rows(Raster raster, Interpretation meaning) {
    Shape shape = meaning.shape(raster.getWidth(), raster.getHeight());
    int[] samples = new int[shape.width() * Math.max(4, raster.getNumBands())];
    return new RowReader() {
      private int y;

      @Override
      public Shape shape() {
        return shape;
      }

      @Override
      public void read(byte[] row) {
        if (isForeign()) {
          fetchThroughModel(raster, y++, samples);
        } else {
          fetch(raster, y++, (1 << shape.depth()) - 1, samples);
        }
        meaning.toRow(samples, shape.width(), row);
      }
    };
  }

  private void fetch(Raster raster, int y, int max, int[] samples) {
    int width = raster.getWidth();
    int type = raster.getDataBuffer().getDataType();
    int bands = model instanceof IndexColorModel ? 1 : model.getNumComponents();
    if (type == DataBuffer.TYPE_FLOAT || type == DataBuffer.TYPE_DOUBLE) {
      double[] fractions = raster.getPixels(0, y, width, 1, (double[]) null);
      for (int i = 0; i < fractions.length; i++) {
        samples[i] = Bits.ofFraction(fractions[i]);
      }
    } else {
      raster.getPixels(0, y, width, 1, samples);
      if (!(model instanceof IndexColorModel)) {
        stretch(samples, raster.getNumBands(), width, type == DataBuffer.TYPE_SHORT, max);
      }
    }
    // Some plug-ins keep bands that the model does not name.
    for (int x = 1; raster.getNumBands() > bands && x < width; x++) {
      System.arraycopy(samples, x * raster.getNumBands(), samples, x * bands, bands);
    }
  }

  private void stretch(int[] samples, int stride, int width, boolean signed, int max) {
    for (int band = 0; band < model.getNumComponents(); band++) {
      long storedMax = signed ? Short.MAX_VALUE : (1L << model.getComponentSize(band)) - 1;
      for (int i = band; storedMax != max && i < width * stride; i += stride) {
        long sample = signed ? Math.max(0, samples[i]) : Integer.toUnsignedLong(samples[i]);
        samples[i] = Bits.rescale(sample, Math.max(1, storedMax), max);
      }
    }
  }

  private void fetchThroughModel(Raster raster, int y, int[] samples) {
    for (int x = 0; x < raster.getWidth(); x++) {
      int rgba = Integer.rotateLeft(model.getRGB(raster.getDataElements(x, y, null)), 8);
      for (int channel = 0; channel < 4; channel++) {
        samples[4 * x + channel] = rgba >>> (24 - 8 * channel) & 0xff;
      }
    }
  }
}
