package io.mipmill.internal.codec.imageio;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Paletted;
import io.mipmill.internal.pixel.RowReader;
import java.awt.image.BufferedImage;

/** An image that is decoded already. */
record ImageDecoder(BufferedImage image, RasterFormat format) implements Decoder, Paletted {
  @Override
  public Header header() {
    return format.header(Format.PNG, image.getWidth(), image.getHeight(), 1);
  }

  @Override
  public long memory(int eighths) {
    return 64L * image.getWidth();
  }

  @Override
  public RowReader rows(int eighths) {
    return format.rows(image.getRaster());
  }

  @Override
  public RowReader indices() {
    return format.indices(image.getRaster());
  }
}
