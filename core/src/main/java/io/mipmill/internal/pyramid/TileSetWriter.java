package io.mipmill.internal.pyramid;

import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.pixel.Picture;
import java.nio.charset.StandardCharsets;
import java.util.function.BiConsumer;

/** Hands on each tile as a file, as soon as it is cut. */
public final class TileSetWriter implements PyramidWriter {
  private final TileSet set;
  private final String address;
  private final TileEncoder encoder;
  private final BiConsumer<String, byte[]> files;

  /** The address is where the size's folder is served. */
  public TileSetWriter(
      TileSet set, String address, Encoding encoding, BiConsumer<String, byte[]> files) {
    this.set = set;
    this.address = address;
    this.encoder = new TileEncoder(encoding);
    this.files = files;
  }

  @Override
  public void accept(int level, int column, int row, Picture tile) {
    files.accept(set.tilePath(level, column, row), encoder.encode(tile));
  }

  @Override
  public FileBody finish() {
    return FileBody.of(set.descriptor(address).getBytes(StandardCharsets.UTF_8));
  }
}
