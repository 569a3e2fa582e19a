package io.mipmill.internal.codec.imageio;

import com.twelvemonkeys.imageio.util.ProgressListenerBase;
import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Animated;
import io.mipmill.internal.codec.Animation;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.Paletted;
import io.mipmill.internal.codec.sample.ColorTable;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Shape;
import java.awt.Rectangle;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import javax.imageio.ImageReader;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;

/** Reads the first frame of a GIF with the JDK's reader, and puts it on its canvas. */
public final class Gif implements Decoder, Paletted, Animated {
  private final ImageReader reader = JdkCodecs.reader("gif");
  private final Input input;
  private final DecodeContext context;
  private final ImageIoDecoder frame;
  private final Rectangle place;
  private final ColorTable palette;
  private final int transparent;
  private final int background;
  private final Header header;

  private Gif(Input input, DecodeContext context) {
    this.input = input;
    this.context = context;
    this.frame = ImageIoDecoder.open(Format.GIF, reader, input, context);
    IIOMetadataNode blocks = frame.call(() -> blocks(reader, 0));
    this.place = place(blocks);
    this.transparent = transparentIndex(blocks);
    ByteBuffer screen = ByteBuffer.wrap(input.bytes(6, 4)).order(ByteOrder.LITTLE_ENDIAN);
    // As in browsers, a first frame that does not fit widens the canvas.
    int width = Math.max(screen.getChar(), place.x + place.width);
    int height = Math.max(screen.getChar(), place.y + place.height);
    IndexColorModel model = (IndexColorModel) frame.colorModel();
    boolean covers = place.width == width && place.height == height;
    // What the frame leaves bare is transparent too, by one more colour if the palette has no such.
    int size = model.getMapSize();
    boolean adds = transparent >= size || (transparent < 0 && !covers);
    this.background = adds ? size : transparent;
    int[] colors = new int[adds ? size + 1 : size];
    for (int index = 0; index < size; index++) {
      // The reader clears the last colour in place of a transparent index that lies past it.
      colors[index] = model.getRGB(index) | (index == transparent ? 0 : 0xff000000);
    }
    this.palette = ColorTable.of(colors);
    this.header =
        new Header(
            Format.GIF,
            palette.shape(width, height),
            Orientation.UPRIGHT,
            SourceColor.SRGB,
            palette.storage(),
            GifFrames.count(input, context.warnings()));
  }

  public static Decoder open(Input input, DecodeContext context) {
    return new Gif(input, context);
  }

  static Rectangle place(IIOMetadataNode blocks) {
    IIOMetadataNode descriptor = block(blocks, "ImageDescriptor");
    return new Rectangle(
        Integer.parseInt(descriptor.getAttribute("imageLeftPosition")),
        Integer.parseInt(descriptor.getAttribute("imageTopPosition")),
        Integer.parseInt(descriptor.getAttribute("imageWidth")),
        Integer.parseInt(descriptor.getAttribute("imageHeight")));
  }

  /** Returns -1 if there is none. */
  static int transparentIndex(IIOMetadataNode blocks) {
    IIOMetadataNode control = block(blocks, "GraphicControlExtension");
    return Boolean.parseBoolean(control.getAttribute("transparentColorFlag"))
        ? Integer.parseInt(control.getAttribute("transparentColorIndex"))
        : -1;
  }

  /** Returns the blocks that describe a frame. */
  static IIOMetadataNode blocks(ImageReader reader, int index) throws IOException {
    IIOMetadata metadata = reader.getImageMetadata(index);
    return (IIOMetadataNode) metadata.getAsTree(metadata.getNativeMetadataFormatName());
  }

  static IIOMetadataNode block(IIOMetadataNode blocks, String name) {
    return (IIOMetadataNode) blocks.getElementsByTagName(name).item(0);
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public long memory(int eighths) {
    return frame.memory(eighths) + 4L * header.shape().width();
  }

  @Override
  public RowReader rows(int eighths) {
    return rows(palette);
  }

  @Override
  public RowReader indices() {
    return rows(ColorTable.INDICES);
  }

  @Override
  public Animation animation() {
    return new GifAnimation(input, context, header);
  }

  private RowReader rows(ColorTable colors) {
    RowCounter counter = new RowCounter();
    reader.addIIOReadProgressListener(counter);
    Raster raster = frame.rawIndices();
    if (counter.rows < place.height) {
      throw Faults.corrupt(Format.GIF, "its first frame holds too few rows");
    }
    int[] indices = new int[header.shape().width()];
    return new RowReader() {
      private int y = -place.y;

      @Override
      public Shape shape() {
        return colors.shape(header.shape().width(), header.shape().height());
      }

      @Override
      public void read(byte[] row) {
        boolean inFrame = y >= 0 && y < place.height;
        int end = inFrame ? place.x + place.width : 0;
        if (inFrame) {
          raster.getSamples(0, y, place.width, 1, 0, indices);
          for (int x = place.width - 1; x >= 0; x--) {
            indices[place.x + x] = indices[x] == transparent ? background : indices[x];
          }
        }
        Arrays.fill(indices, 0, place.x, background);
        Arrays.fill(indices, end, indices.length, background);
        colors.toRow(indices, indices.length, row);
        y++;
      }
    };
  }

  @Override
  public void close() {
    frame.close();
  }

  /** The reader says nothing when a frame's data stops early, but it does announce each row. */
  static final class RowCounter extends ProgressListenerBase {
    int rows;

    @Override
    public void imageProgress(ImageReader source, float percent) {
      rows++;
    }
  }
}
