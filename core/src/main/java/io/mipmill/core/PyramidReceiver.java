package io.mipmill.core;

import io.mipmill.core.result.Rendition;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/**
 * Takes the pyramids of one source while they are made, so that none is ever whole in memory. It is
 * called on the worker's thread, and whatever it throws ends the worker's call.
 */
public interface PyramidReceiver {

  /**
   * Hears what will be made, before any part of it. It is not called if no pyramid is asked for.
   */
  void begin(List<Pyramid> pyramids) throws IOException;

  /**
   * Takes one of {@link Pyramid#tiles}, in no fixed order. The source may yet turn out damaged, and
   * the set is then never finished.
   *
   * @param content the whole file; the array belongs to the receiver
   */
  void tile(Pyramid pyramid, String path, byte[] content) throws IOException;

  /**
   * Takes the file at {@link Pyramid#path}, once every size of the source has been made. Store it
   * after the tiles, so that no viewer opens half a pyramid.
   */
  void finish(Pyramid pyramid, Content content) throws IOException;

  /** The descriptor of a tile set, or a single file. It is valid only during {@link #finish}. */
  interface Content {
    /** Returns the number of bytes. */
    long length();

    /** Reads the bytes from the start, as often as it is called. */
    InputStream open() throws IOException;

    /** Encodes one of the pyramid's small levels as JPEG or PNG. */
    Rendition preview();
  }
}
