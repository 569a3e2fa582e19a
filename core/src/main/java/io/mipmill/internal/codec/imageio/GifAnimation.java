package io.mipmill.internal.codec.imageio;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Animation;
import io.mipmill.internal.codec.AnimationCanvas;
import io.mipmill.internal.codec.AnimationCanvas.Disposal;
import io.mipmill.internal.codec.AnimationFrame;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Shape;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Set;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.metadata.IIOMetadataNode;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.NodeList;

/** The frames of a GIF. */
final class GifAnimation implements Animation {
  private static final Set<String> LOOPING = Set.of("NETSCAPE", "ANIMEXTS");

  private final ImageReader reader = JdkCodecs.reader("gif");
  private final Gif.RowCounter counter = new Gif.RowCounter();
  private final ImageIoDecoder file;
  private final Header header;
  private @Nullable AnimationCanvas canvas;
  private int next;

  GifAnimation(Input input, DecodeContext context, Header still) {
    this.file = ImageIoDecoder.open(Format.GIF, reader, input, context);
    Shape shape = new Shape(still.shape().width(), still.shape().height(), Layout.RGBA, 8);
    this.header =
        new Header(
            Format.GIF,
            shape,
            Orientation.UPRIGHT,
            SourceColor.SRGB,
            SampleType.Plain.DIRECT,
            still.frames());
    reader.addIIOReadProgressListener(counter);
  }

  @Override
  public Header header() {
    return header;
  }

  /** The file counts the repeats after the first play. */
  @Override
  public int plays() {
    NodeList extensions =
        file.call(() -> Gif.blocks(reader, 0)).getElementsByTagName("ApplicationExtension");
    for (int i = 0; i < extensions.getLength(); i++) {
      IIOMetadataNode extension = (IIOMetadataNode) extensions.item(i);
      if (LOOPING.contains(extension.getAttribute("applicationID"))
          && extension.getUserObject() instanceof byte[] data
          && data.length >= 3
          && data[0] == 1) {
        int repeats = (data[1] & 0xff) | (data[2] & 0xff) << 8;
        return repeats == 0 ? 0 : repeats + 1;
      }
    }
    return 1;
  }

  @Override
  public long memory() {
    return AnimationCanvas.memory(header.shape()) + header.shape().pixels();
  }

  @Override
  public @Nullable AnimationFrame next() {
    if (next == header.frames()) {
      return null;
    }
    if (canvas == null) {
      canvas = new AnimationCanvas(header.shape());
    }
    int index = next++;
    IIOMetadataNode blocks = file.call(() -> Gif.blocks(reader, index));
    IIOMetadataNode control = Gif.block(blocks, "GraphicControlExtension");
    Rectangle place = Gif.place(blocks);
    Rectangle shown =
        place.intersection(new Rectangle(header.shape().width(), header.shape().height()));
    canvas.begin(shown.isEmpty() ? new Rectangle() : shown, disposal(control));
    if (!shown.isEmpty()) {
      draw(canvas, index, place, shown, Gif.transparentIndex(blocks));
    }
    int millis = 10 * Integer.parseInt(control.getAttribute("delayTime"));
    return new AnimationFrame(canvas.rows(), AnimationCanvas.millisShown(millis));
  }

  /** Some writers count "restore" as 4, which browsers accept. */
  private static Disposal disposal(IIOMetadataNode control) {
    String method = control.getAttribute("disposalMethod");
    if (method.equals("restoreToBackgroundColor")) {
      return Disposal.CLEAR;
    }
    return method.equals("restoreToPrevious") || method.endsWith("4")
        ? Disposal.RESTORE
        : Disposal.KEEP;
  }

  private void draw(AnimationCanvas on, int index, Rectangle place, Rectangle shown, int clear) {
    ImageReadParam part = reader.getDefaultReadParam();
    part.setSourceRegion(new Rectangle(shown.width, shown.height));
    part.setDestination(new BufferedImage(shown.width, shown.height, BufferedImage.TYPE_BYTE_GRAY));
    IndexColorModel model =
        file.call(() -> (IndexColorModel) reader.getImageTypes(index).next().getColorModel());
    counter.rows = 0;
    Raster raster = file.call(() -> reader.read(index, part)).getRaster();
    if (counter.rows < place.height) {
      throw Faults.corrupt(Format.GIF, "frame " + (index + 1) + " holds too few rows");
    }
    int[] rgba = new int[SampleType.Indexed.MOST_COLORS];
    Arrays.setAll(
        rgba, i -> i == clear ? 0 : model.getRGB(i < model.getMapSize() ? i : 0) << 8 | 0xff);
    int[] indices = new int[shown.width];
    ByteBuffer row = ByteBuffer.allocate(4 * shown.width);
    for (int y = 0; y < shown.height; y++) {
      raster.getSamples(0, y, shown.width, 1, 0, indices);
      for (int x = 0; x < shown.width; x++) {
        row.putInt(4 * x, rgba[indices[x]]);
      }
      on.draw(y, row.array(), true);
    }
  }

  @Override
  public void close() {
    file.close();
  }
}
