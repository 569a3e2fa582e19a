package io.mipmill.internal.codec.tiff;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.webp.Webp;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Pixels;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import java.util.function.Consumer;

/** Decodes a strip or tile that is a whole WebP file. */
final class WebpChunks {
  private WebpChunks() {}

  static ChunkRows open(byte[] file, ChunkGrid grid, int rowCount, Consumer<String> warnings) {
    Decoder decoder = Webp.open(Input.of(file), new DecodeContext(new Scratch(), warnings));
    try {
      Shape shape = decoder.header().shape();
      if (grid.bits() != 8
          || (grid.samples() != 3 && grid.samples() != 4)
          || shape.width() != grid.chunkWidth()
          || shape.height() < rowCount
          || shape.height() > grid.chunkHeight()) {
        throw Faults.corrupt(Format.TIFF, "its WebP data does not match its tags");
      }
      RowReader rows = decoder.rows(Decoder.FULL_SCALE);
      byte[] decoded = new byte[shape.rowBytes()];
      // An opaque chunk of a page with alpha has none of its own.
      Layout layout = Layout.of(true, grid.samples() == 4);
      return new ChunkRows() {
        @Override
        public void read(byte[] row) {
          rows.read(decoded);
          Pixels.copy(decoded, 0, shape, 0, row, 0, layout);
        }

        @Override
        public void close() {
          decoder.close();
        }
      };
    } catch (RuntimeException e) {
      decoder.close();
      throw e;
    }
  }
}
