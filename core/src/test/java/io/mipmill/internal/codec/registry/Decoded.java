package io.mipmill.internal.codec.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.color.Curve;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** All that a decoder gives for one source. */
record Decoded(Header header, byte[] samples, Metadata metadata, List<String> warnings) {
  static Decoded of(byte[] file) {
    return of(context -> Codecs.open(Input.of(file), context));
  }

  static Decoded of(Function<DecodeContext, Decoder> opener) {
    List<String> warnings = new ArrayList<>();
    try (Decoder decoder = opener.apply(new DecodeContext(new Scratch(), warnings::add))) {
      Shape shape = decoder.header().shape();
      assertThat(decoder.memory(Decoder.FULL_SCALE)).isPositive();
      RowReader rows = decoder.rows(Decoder.FULL_SCALE);
      assertThat(rows.shape()).isEqualTo(shape);
      ByteBuffer samples = ByteBuffer.allocate((int) shape.bytes());
      byte[] row = new byte[shape.rowBytes()];
      for (int y = 0; y < shape.height(); y++) {
        rows.read(row);
        samples.put(row);
      }
      return new Decoded(decoder.header(), samples.array(), decoder.metadata(), warnings);
    }
  }

  static Decoder open(byte[] file) {
    return Codecs.open(Input.of(file), new DecodeContext(new Scratch(), warning -> {}));
  }

  static void assertFails(byte[] file, Reason reason, String message) {
    assertThatThrownBy(() -> of(file))
        .hasMessageContaining(message)
        .isInstanceOfSatisfying(
            ImageException.class, fault -> assertThat(fault.reason()).isEqualTo(reason));
  }

  /** Returns the largest difference of any sample from that of another 8-bit picture. */
  int distanceTo(Decoded other) {
    assertThat(header.shape()).isEqualTo(other.header.shape());
    int largest = 0;
    for (int i = 0; i < samples.length; i++) {
      largest = Math.max(largest, Math.abs((samples[i] & 255) - (other.samples[i] & 255)));
    }
    return largest;
  }

  /** Returns a pixel in 8 bits, with sRGB's curve in place of the source's. */
  int argb(int x, int y) {
    Shape shape = header.shape();
    Layout layout = shape.layout();
    int first = (y * shape.width() + x) * layout.channels();
    double alpha = layout.hasAlpha() ? fraction(first + layout.colors()) : 1;
    int argb = (int) Math.round(255 * alpha);
    for (int channel = 0; channel < 3; channel++) {
      int stored = layout.hasColor() ? channel : 0;
      double linear = header.color().curves().get(stored).toLinear(fraction(first + stored));
      argb = argb << 8 | (int) Math.round(255 * Curve.SRGB.toStored(linear));
    }
    return argb;
  }

  private double fraction(int index) {
    return header.shape().depth() == 8
        ? (samples[index] & 0xff) / 255.0
        : ByteBuffer.wrap(samples).getChar(2 * index) / 65535.0;
  }
}
