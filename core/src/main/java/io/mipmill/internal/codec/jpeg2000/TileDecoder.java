package io.mipmill.internal.codec.jpeg2000;

import com.sun.jna.Pointer;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.jpeg2000.Codestream.Component;
import io.mipmill.internal.codec.natives.NativeBlock;
import io.mipmill.internal.pixel.ImageException;
import java.awt.Rectangle;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** One tile, open in OpenJPEG, of which any number of areas can be decoded. */
final class TileDecoder implements AutoCloseable {
  private static final int BUFFER_BYTES = 32 << 10;

  /** The tile whose call is under way, since callbacks are too costly to make for each. */
  private static final ThreadLocal<TileDecoder> CALLING = new ThreadLocal<>();

  private static final OpenJpeg.ReadFunction READ =
      (into, count, user) -> CALLING.get().supply(into, count);
  private static final OpenJpeg.MessageFunction COMPLAIN =
      (message, user) -> CALLING.get().errors.add(message.strip());

  private final List<Component> components;
  private final Rectangle place;
  private final int reduction;
  private final InputStream data;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private final List<String> errors = new ArrayList<>();
  private final long[] image = new long[1];
  private final List<Plane> planes = new ArrayList<>();
  private long codec;
  private long stream;
  private @Nullable RuntimeException fault;

  /** The decoded samples of a component, and their place among all of its samples. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Plane(Component component, Pointer samples, Rectangle place, int[] row) {}

  /** Opens a tile, to be decoded without so many of its finest levels. */
  TileDecoder(Codestream codestream, int tile, int reduction) {
    this.components = codestream.components();
    this.place = codestream.tile(tile);
    this.reduction = reduction;
    this.data = codestream.alone(tile);
    try (NativeBlock parameters = new NativeBlock(OpenJpeg.PARAMETER_BYTES)) {
      codec = OpenJpeg.opj_create_decompress(OpenJpeg.CODESTREAM);
      stream = OpenJpeg.opj_stream_create(BUFFER_BYTES, 1);
      if (codec == 0 || stream == 0) {
        throw new ImageException(Reason.TOO_LARGE, "no native memory is free for OpenJPEG");
      }
      OpenJpeg.opj_set_error_handler(codec, COMPLAIN, 0);
      OpenJpeg.opj_stream_set_read_function(stream, READ);
      OpenJpeg.opj_stream_set_user_data_length(stream, codestream.lengthAlone(tile));
      OpenJpeg.opj_set_default_decoder_parameters(parameters.address());
      parameters.pointer().setInt(0, reduction);
      call(() -> OpenJpeg.opj_setup_decoder(codec, parameters.address()));
      // Every core has an image of its own, and callbacks must come on this thread.
      OpenJpeg.opj_codec_set_threads(codec, 0);
      call(() -> OpenJpeg.opj_read_header(stream, codec, image));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Returns the samples that remain of an area of the grid after so many halvings. */
  static Rectangle reduced(Rectangle area, int halvings) {
    int left = halved(area.x, halvings);
    int top = halved(area.y, halvings);
    return new Rectangle(
        left,
        top,
        halved(area.x + area.width, halvings) - left,
        halved(area.y + area.height, halvings) - top);
  }

  private static int halved(int position, int halvings) {
    return -(-position >> halvings);
  }

  /** Decodes an area that is given in reduced samples. */
  void decode(Rectangle area) {
    // A component with fewer samples may have the one for the first pixel before it.
    int before =
        components.stream()
            .mapToInt(each -> Math.max(each.stepX(), each.stepY()) - 1)
            .max()
            .orElse(0);
    Rectangle wanted =
        new Rectangle(
                (area.x - before) << reduction,
                (area.y - before) << reduction,
                (area.width + before) << reduction,
                (area.height + before) << reduction)
            .intersection(place);
    planes.clear();
    call(
        () ->
            OpenJpeg.opj_set_decode_area(
                codec,
                image[0],
                wanted.x,
                wanted.y,
                wanted.x + wanted.width,
                wanted.y + wanted.height));
    call(() -> OpenJpeg.opj_decode(codec, stream, image[0]));
    Pointer decoded = new Pointer(image[0]);
    if (decoded.getInt(OpenJpeg.IMAGE_COMPONENT_COUNT) != components.size()) {
      throw Codestream.corrupt("a component is missing");
    }
    Pointer all = decoded.getPointer(OpenJpeg.IMAGE_COMPONENTS);
    for (int i = 0; i < components.size(); i++) {
      planes.add(plane(components.get(i), all.share((long) i * OpenJpeg.COMPONENT_BYTES)));
    }
  }

  private Plane plane(Component component, Pointer fields) {
    Rectangle held =
        new Rectangle(
            halved(fields.getInt(OpenJpeg.COMPONENT_LEFT), reduction),
            halved(fields.getInt(OpenJpeg.COMPONENT_TOP), reduction),
            fields.getInt(OpenJpeg.COMPONENT_WIDTH),
            fields.getInt(OpenJpeg.COMPONENT_HEIGHT));
    Pointer samples = fields.getPointer(OpenJpeg.COMPONENT_SAMPLES);
    if (samples == null || held.isEmpty()) {
      throw Codestream.corrupt("a component of a tile has no samples");
    }
    return new Plane(component, samples, held, new int[held.width]);
  }

  /** Copies one component of a row of the decoded area to every so many ints of an array. */
  void read(int component, int left, int y, int width, int[] into, int first, int stride) {
    Plane plane = planes.get(component);
    Rectangle held = plane.place;
    int stepX = plane.component.stepX();
    int line = Math.max(0, Math.min(held.height - 1, y / plane.component.stepY() - held.y));
    plane.samples.read((long) Integer.BYTES * line * held.width, plane.row, 0, held.width);
    for (int x = 0; x < width; x++) {
      int column = (stepX == 1 ? left + x : (left + x) / stepX) - held.x;
      into[first + x * stride] = plane.row[Math.max(0, Math.min(held.width - 1, column))];
    }
  }

  private void call(IntSupplier function) {
    CALLING.set(this);
    errors.clear();
    boolean done;
    try {
      done = function.getAsInt() != 0;
    } finally {
      CALLING.remove();
    }
    if (fault != null) {
      throw fault;
    }
    if (!done) {
      String cause = errors.isEmpty() ? "its data cannot be decoded" : errors.get(0);
      if (cause.matches("(?s).*(ot enough memory|annot allocate|exceeds system limits).*")) {
        throw new ImageException(Reason.TOO_LARGE, "OpenJPEG refuses this picture: " + cause);
      }
      throw cause.matches("(?s).*([Uu]nsupported|not (currently )?support).*")
          ? new ImageException(Reason.UNSUPPORTED, "OpenJPEG cannot read this picture: " + cause)
          : Codestream.corrupt(cause);
    }
  }

  /** Nothing may be thrown into native code, so a fault waits until the call has returned. */
  private long supply(Pointer into, long count) {
    try {
      long done = 0;
      while (done < count) {
        int got = data.read(buffer, 0, (int) Math.min(buffer.length, count - done));
        if (got < 0) {
          break;
        }
        into.write(done, buffer, 0, got);
        done += got;
      }
      return done == 0 ? -1 : done;
    } catch (IOException e) {
      fault = new UncheckedIOException(e);
    } catch (RuntimeException e) {
      fault = e;
    } catch (OutOfMemoryError e) {
      fault = new ImageException(Reason.TOO_LARGE, "memory ran out; give the JVM more");
    }
    return -1;
  }

  @Override
  public void close() {
    planes.clear();
    // All three take a null pointer.
    OpenJpeg.opj_image_destroy(image[0]);
    OpenJpeg.opj_stream_destroy(stream);
    OpenJpeg.opj_destroy_codec(codec);
    image[0] = 0;
    stream = 0;
    codec = 0;
  }
}
