package io.mipmill.internal.codec.tiff;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The rows of one plane of a page, joined from the chunks that lie side by side. Small tiles are
 * decompressed at once, so that thousands of decompressors are not open together; strips and large
 * tiles stay open and give a row at a time.
 */
final class Plane implements Closeable {
  private static final int SMALL_TILE_BYTES = 1 << 20;

  private final Chunks chunks;
  private final ChunkGrid grid;
  private final byte[] part;
  private final byte[][] tiles;
  private final List<ChunkRows> open = new ArrayList<>();
  private int nextChunk;
  private int y;

  Plane(Chunks chunks, int index) {
    this.chunks = chunks;
    this.grid = chunks.grid();
    this.part = new byte[grid.chunkRowBytes()];
    this.tiles =
        hasSmallTiles(grid) ? new byte[grid.across()][(int) tileBytes(grid)] : new byte[0][];
    this.nextChunk = index * grid.across() * grid.down();
  }

  private static long tileBytes(ChunkGrid grid) {
    return (long) grid.chunkRowBytes() * Math.min(grid.chunkHeight(), grid.height());
  }

  private static boolean hasSmallTiles(ChunkGrid grid) {
    return grid.across() > 1 && tileBytes(grid) <= SMALL_TILE_BYTES;
  }

  static long memory(Chunks chunks) {
    ChunkGrid grid = chunks.grid();
    return hasSmallTiles(grid)
        ? grid.across() * tileBytes(grid) + chunks.memory()
        : grid.across() * chunks.memory();
  }

  void read(byte[] row) throws IOException {
    int inChunk = y++ % grid.chunkHeight();
    if (inChunk == 0) {
      advance();
    }
    for (int column = 0; column < grid.across(); column++) {
      if (tiles.length > 0) {
        System.arraycopy(
            tiles[column], inChunk * part.length, row, column * part.length, part.length);
      } else {
        open.get(column).read(part);
        System.arraycopy(part, 0, row, column * part.length, part.length);
      }
    }
  }

  private void advance() throws IOException {
    close();
    for (int column = 0; column < grid.across(); column++, nextChunk++) {
      if (tiles.length == 0) {
        open.add(chunks.open(nextChunk));
        continue;
      }
      try (ChunkRows rows = chunks.open(nextChunk)) {
        for (int i = 0; i < chunks.rowsOf(nextChunk); i++) {
          rows.read(part);
          System.arraycopy(part, 0, tiles[column], i * part.length, part.length);
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    for (ChunkRows rows : open) {
      rows.close();
    }
    open.clear();
  }
}
