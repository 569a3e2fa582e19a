package io.mipmill.internal.codec.heif;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.InputSlice;
import io.mipmill.internal.color.Cicp;
import io.mipmill.internal.color.Profiles;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Shape;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The primary image of a HEIF file. libheif turns it, so its EXIF orientation is not applied. */
final class HeifDecoder implements Decoder {
  /** The codec's frames, the planes copied from them, and a copy for each conversion and turn. */
  private static final int COPIES_HELD = 4;

  private final Format format;
  private final Input input;
  private final @Nullable Items items;
  private final Input mended;
  private final boolean monochrome;
  private final @Nullable Boolean fullRange;
  private final HeifDescription description;
  private final Header header;

  /** The process that has this file open. */
  private @Nullable HeifProcess process;

  private boolean decoding;

  private interface Exchange<T> {
    T with(HeifProcess process) throws IOException;
  }

  HeifDecoder(Format format, Input input, DecodeContext context) {
    this.format = format;
    this.input = input;
    this.items = Items.read(input).orElse(null);
    this.monochrome = items != null && items.isMonochrome();
    this.fullRange = items == null ? null : items.isFullRange().orElse(null);
    this.mended = items == null ? input : input.with(items.place().start(), mendedMeta(items));
    Optional<Cicp> stated = items == null ? Optional.empty() : items.cicp();
    this.description = exchange(this::open, this::open);
    try {
      Faults.checkExtent(format, description.width(), description.height());
      Shape shape =
          description.shape(!monochrome || Profiles.space(description.profile()).equals("RGB"));
      long pictures =
          Arrays.stream(description.pictures())
              .filter(id -> items == null || GainMaps.standsAlone(id, items))
              .count();
      SourceColor color =
          color(stated.orElse(description.cicp()), shape.layout(), context.warnings());
      this.header =
          new Header(
              format,
              shape,
              Orientation.UPRIGHT,
              color,
              SampleType.Plain.DIRECT,
              (int) Math.max(1, pictures));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Grey is said to have the full range, so that libheif leaves it alone however it is tiled. */
  private static byte[] mendedMeta(Items items) {
    byte[] meta = items.copyOfContents();
    if (items.isMonochrome()) {
      items
          .codePointBoxes()
          .forEach(box -> meta[(int) box.start() + Items.RANGE_FLAG] |= (byte) 0x80);
    }
    return GainMaps.hiddenIn(meta, items);
  }

  /** A profile outranks code points, except those of HDR, for which it is a mere stand-in. */
  private SourceColor color(Cicp cicp, Layout layout, Consumer<String> warnings) {
    return description.profile().length > 0 && !cicp.isHdr()
        ? Profiles.read(description.profile(), layout, warnings)
        : cicp.color(warnings);
  }

  /** A process may have ended of idleness or of an earlier file, so a new one has a second try. */
  private <T> T exchange(Exchange<T> first, Exchange<T> afresh) {
    HeifProcess used = process == null ? HeifProcess.take() : process;
    process = null;
    for (boolean last = false; ; last = true) {
      try {
        T result = (last ? afresh : first).with(used);
        process = used;
        return result;
      } catch (HeifError e) {
        used.release();
        throw new Refusals(format, input).of(e, items);
      } catch (IOException e) {
        ImageException failure = used.failure(format);
        if (last) {
          throw failure;
        }
      } catch (RuntimeException | Error e) {
        used.end();
        throw e;
      }
      used = HeifProcess.start();
    }
  }

  private HeifDescription open(HeifProcess in) throws IOException {
    in.requests.writeLong(mended.length());
    new InputSlice(mended, 0, mended.length()).transferTo(in.requests);
    awaitAnswer(in);
    return HeifDescription.read(in.replies);
  }

  private static void awaitAnswer(HeifProcess in) throws IOException {
    in.requests.flush();
    if (!in.replies.readBoolean()) {
      throw HeifError.read(in.replies);
    }
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Metadata metadata() {
    byte[] block = description.exif();
    byte[] exif = null;
    if (block.length >= Integer.BYTES) {
      // The block starts with the offset of its TIFF structure.
      long start = Integer.BYTES + Integer.toUnsignedLong(ByteBuffer.wrap(block).getInt());
      exif = Arrays.copyOfRange(block, (int) Math.min(start, block.length), block.length);
    }
    return new Metadata(exif, description.xmp().length == 0 ? null : description.xmp());
  }

  @Override
  public long memory(int eighths) {
    return HeifProcess.OWN_BYTES
        + 2 * input.length()
        + COPIES_HELD * description.shape(true).bytes();
  }

  @Override
  public RowReader rows(int eighths) {
    Exchange<HeifProcess> afresh =
        in -> {
          open(in);
          return decode(in);
        };
    if (decoding) {
      close();
    }
    HeifProcess source = exchange(process == null ? afresh : this::decode, afresh);
    decoding = true;
    return new RowReader() {
      private int y;

      @Override
      public Shape shape() {
        return header.shape();
      }

      @Override
      public void read(byte[] row) {
        Objects.checkIndex(y, shape().height());
        try {
          source.replies.readFully(row, 0, shape().rowBytes());
        } catch (IOException e) {
          throw source.failure(format);
        }
        if (++y == shape().height()) {
          process = null;
          decoding = false;
          source.release();
        }
      }
    };
  }

  private HeifProcess decode(HeifProcess in) throws IOException {
    in.requests.writeBoolean(true);
    new HeifImage.Request(header.shape().layout().hasColor(), monochrome, fullRange)
        .write(in.requests);
    awaitAnswer(in);
    return in;
  }

  @Override
  public void close() {
    HeifProcess used = process;
    process = null;
    if (used != null && !decoding && dismiss(used)) {
      used.release();
    } else if (used != null) {
      used.end();
    }
    decoding = false;
  }

  private static boolean dismiss(HeifProcess in) {
    try {
      in.requests.writeBoolean(false);
      in.requests.flush();
      return true;
    } catch (IOException gone) {
      return false;
    }
  }
}
