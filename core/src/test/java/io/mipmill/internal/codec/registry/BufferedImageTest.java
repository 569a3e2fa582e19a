package io.mipmill.internal.codec.registry;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.internal.pixel.Layout;
import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.WritableRaster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BufferedImageTest {
  private static Decoded decode(BufferedImage image) {
    return Decoded.of(context -> Codecs.open(image, context));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 13})
  void agreesWithJavaOnEveryTypeThatIsNotGray(int type) {
    BufferedImage whole = new BufferedImage(Drawing.WIDTH, Drawing.HEIGHT, type);
    BufferedImage image = whole.getSubimage(3, 2, 20, 10);
    for (int i = 0; i < 200; i++) {
      image.setRGB(i % 20, i / 20, Drawing.RGBA.argb(i % 20, 2 * (i / 20)));
    }
    Decoded decoded = decode(image);
    for (int i = 0; i < 200; i++) {
      assertThat(decoded.argb(i % 20, i / 20)).isEqualTo(image.getRGB(i % 20, i / 20));
    }
  }

  @ParameterizedTest
  @CsvSource({"10, 128", "11, 32896"})
  void doesNotTakeGrayForLinear(int type, int sample) {
    BufferedImage image = new BufferedImage(1, 1, type);
    image.getRaster().setSample(0, 0, 0, sample);
    Decoded decoded = decode(image);
    assertThat(decoded.header().shape().layout()).isEqualTo(Layout.GRAY);
    assertThat(decoded.argb(0, 0)).isEqualTo(0xff808080);
  }

  @Test
  void honorsTheColorSpaceOfFloats() {
    ColorSpace linear = ColorSpace.getInstance(ColorSpace.CS_LINEAR_RGB);
    ColorModel model =
        new ComponentColorModel(linear, false, false, Transparency.OPAQUE, DataBuffer.TYPE_FLOAT);
    WritableRaster raster = model.createCompatibleWritableRaster(1, 1);
    raster.setPixel(0, 0, new float[] {0.5f, -1, 2});
    assertThat(decode(new BufferedImage(model, raster, false, null)).argb(0, 0))
        .isEqualTo(0xffbc00ff);
  }
}
