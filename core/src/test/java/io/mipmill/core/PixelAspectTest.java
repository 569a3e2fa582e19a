package io.mipmill.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriter;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFField;
import javax.imageio.plugins.tiff.TIFFTag;
import javax.imageio.plugins.tiff.TIFFTagSet;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PixelAspectTest {
  /** A smooth picture, stored with square pixels and with pixels twice as high as wide. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "60",
        "40x30:cover",
        "60:method=zoom",
        "60:rotate=90",
        "60:rotate=20",
        "20:rotate=20",
        "60:rotate=20:method=zoom",
        "60:perspective=10,10,150,20,140,150,5,140"
      })
  void everyKindOfStepShowsThePictureInItsTrueProportions(String size) throws IOException {
    Resampler resampler = Resampler.of(size + ":format=png:background=808080");
    Pixels square = Pixels.read(resampler.resize(tiff(1)).renditions().get(0));
    Pixels tall = Pixels.read(resampler.resize(tiff(2)).renditions().get(0));
    assertThat(tall.describe()).isEqualTo(square.describe());
    assertThat(tall.psnr(square)).isGreaterThan(35);
  }

  private static byte[] tiff(int pixelHeight) throws IOException {
    BufferedImage image = new BufferedImage(160, 160 / pixelHeight, BufferedImage.TYPE_BYTE_GRAY);
    for (int y = 0; y < image.getHeight(); y++) {
      for (int x = 0; x < image.getWidth(); x++) {
        double wave = Math.sin(x / 20.0) * Math.sin((y + 0.5) * pixelHeight / 25.0);
        image.getRaster().setSample(x, y, 0, 128 + 100 * wave);
      }
    }
    BaselineTIFFTagSet tags = BaselineTIFFTagSet.getInstance();
    TIFFDirectory fields = new TIFFDirectory(new TIFFTagSet[] {tags}, null);
    fields.addTIFFField(density(tags.getTag(BaselineTIFFTagSet.TAG_X_RESOLUTION), 200));
    fields.addTIFFField(
        density(tags.getTag(BaselineTIFFTagSet.TAG_Y_RESOLUTION), 200 / pixelHeight));
    fields.addTIFFField(new TIFFField(tags.getTag(BaselineTIFFTagSet.TAG_RESOLUTION_UNIT), 2));
    ImageWriter writer = jdkWriter();
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(file)) {
      writer.setOutput(out);
      writer.write(new IIOImage(image, null, fields.getAsMetadata()));
    }
    return file.toByteArray();
  }

  private static ImageWriter jdkWriter() {
    var writers = ImageIO.getImageWritersByFormatName("tiff");
    ImageWriter writer = writers.next();
    while (!writer.getClass().getModule().isNamed()) {
      writer = writers.next();
    }
    return writer;
  }

  private static TIFFField density(TIFFTag tag, int dots) {
    return new TIFFField(tag, TIFFTag.TIFF_RATIONAL, 1, new long[][] {{dots, 1}});
  }
}
