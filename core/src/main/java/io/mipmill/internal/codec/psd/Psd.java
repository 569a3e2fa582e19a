package io.mipmill.internal.codec.psd;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.InputSlice;
import io.mipmill.internal.codec.Paletted;
import io.mipmill.internal.codec.sample.Bits;
import io.mipmill.internal.codec.sample.ColorChannels;
import io.mipmill.internal.codec.sample.ColorTable;
import io.mipmill.internal.codec.sample.Interpretation;
import io.mipmill.internal.codec.sample.Model;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Shape;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the composite of a PSD or PSB. Decompression is TwelveMonkeys'. Its PSD reader is not used:
 * it holds the picture whole, lacks Lab, and takes the blank that stands in for a missing composite
 * for the picture.
 */
public final class Psd implements Decoder, Paletted {

  private final PsdFile file;
  private final Interpretation interpretation;
  private final int planes;
  private final Header header;

  private Psd(PsdFile file, Consumer<String> warnings) {

    this.file = file;
    byte[] profile = file.resource(PsdFile.PROFILE);
    if (file.mode() == PsdFile.Mode.INDEXED) {
      ColorTable palette = ColorTable.of(file.palette());
      this.interpretation = profile == null ? palette : palette.inColor();
      this.planes = 1;
    } else {
      ColorChannels channels = channels(file, profile, warnings);
      this.interpretation = channels;
      this.planes = channels.stride();
    }
    boolean linear = file.bits() == 32 && profile == null;
    this.header =
        new Header(
            Format.PSD,
            interpretation.shape(file.width(), file.height()),
            Orientation.UPRIGHT,
            linear ? SourceColor.ofGamma(1) : interpretation.color(profile, warnings),
            file.bits() == 1 ? SampleType.Plain.BILEVEL : interpretation.storage(),
            1);
  }

  public static Decoder open(Input input, DecodeContext context) {
    return new Psd(new PsdFile(input), context.warnings());
  }

  private static ColorChannels channels(
      PsdFile file, byte @Nullable [] profile, Consumer<String> warnings) {
    Model model =
        switch (file.mode()) {
          case RGB -> Model.RGB;
          case CMYK -> Model.cmyk(profile, warnings);
          case LAB -> Model.lab(false);
          default -> Model.GRAY;
        };
    if (file.channels() < model.channels()) {
      throw Faults.corrupt(Format.PSD, "it has too few channels for " + file.mode());
    }
    boolean alpha = file.channels() > model.channels() && file.hasTransparency();
    return new ColorChannels(
        model,
        file.mode() == PsdFile.Mode.CMYK || file.mode() == PsdFile.Mode.BITMAP,
        alpha ? ColorChannels.Alpha.STRAIGHT : ColorChannels.Alpha.NONE,
        model.channels() + (alpha ? 1 : 0),
        file.bits() > 8 ? 16 : 8);
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Metadata metadata() {
    return new Metadata(
        file.resource(PsdFile.EXIF), file.resource(PsdFile.XMP), file.resource(PsdFile.IPTC));
  }

  @Override
  public long memory(int eighths) {
    return planes * (16L * file.width() + 2L * InputSlice.BUFFER_BYTES);
  }

  @Override
  public RowReader rows(int eighths) {
    return new Rows(interpretation);
  }

  @Override
  public RowReader indices() {
    return new Rows(ColorTable.INDICES);
  }

  private final class Rows implements RowReader {
    private final List<InputStream> streams = file.openPlanes(planes);
    private final Interpretation meaning;
    private final byte[] stored = new byte[file.rowBytes()];
    private final int[] channel = new int[file.width()];
    private final int[] pixels = new int[file.width() * planes];

    private boolean matted =
        interpretation instanceof ColorChannels && header.shape().layout().hasAlpha();

    Rows(Interpretation meaning) {
      this.meaning = meaning;
    }

    @Override
    public Shape shape() {
      return meaning.shape(file.width(), file.height());
    }

    @Override
    public void read(byte[] row) {
      for (int plane = 0; plane < planes; plane++) {
        fetch(streams.get(plane));
        for (int x = 0; x < channel.length; x++) {
          pixels[x * planes + plane] = channel[x];
        }
      }
      matted = matted && fitsOnWhite();
      if (matted) {
        removeMatte();
      }
      meaning.toRow(pixels, channel.length, row);
    }

    private void fetch(InputStream plane) {
      try {
        if (plane.readNBytes(stored, 0, stored.length) < stored.length) {
          throw new EOFException("a channel holds too few rows");
        }
      } catch (IOException e) {
        throw Faults.corrupt(Format.PSD, e);
      }
      if (file.bits() == 32) {
        ByteBuffer floats = ByteBuffer.wrap(stored);
        Arrays.setAll(channel, x -> Bits.ofFraction(floats.getFloat(4 * x)));
        return;
      }
      Bits.unpack(stored, 0, file.bits(), channel.length, channel);
      if (file.bits() == 1) {
        Arrays.setAll(channel, x -> 0xff * channel[x]);
      }
    }

    /** Other writers leave the colours as they are, which shows in one too dark for its alpha. */
    private boolean fitsOnWhite() {
      int max = (1 << shape().depth()) - 1;
      int colors = file.mode() == PsdFile.Mode.LAB ? 1 : planes - 1;
      for (int at = 0; at < pixels.length; at += planes) {
        for (int i = 0; i < colors; i++) {
          if (pixels[at + i] + pixels[at + planes - 1] < max - max / 16) {
            return false;
          }
        }
      }
      return true;
    }

    /** Photoshop stores a composite with transparency as it looks on white. */
    private void removeMatte() {
      int max = (1 << shape().depth()) - 1;
      for (int at = 0; at < pixels.length; at += planes) {
        int alpha = pixels[at + planes - 1];
        for (int i = 0; alpha > 0 && alpha < max && i < planes - 1; i++) {
          long white = file.mode() == PsdFile.Mode.LAB && i > 0 ? (max + 1) / 2 : max;
          long color = white + Math.round((pixels[at + i] - white) * (double) max / alpha);
          pixels[at + i] = (int) Math.max(0, Math.min(max, color));
        }
      }
    }
  }
}
