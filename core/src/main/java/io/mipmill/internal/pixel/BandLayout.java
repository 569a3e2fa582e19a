package io.mipmill.internal.pixel;

/**
 * The order of the samples in a row of a {@link BandReader}. A row is a series of tiles, each of so
 * many units; a unit is one or two blocks wide. Within a tile the order is block of the unit,
 * channel, pixel of the block, unit.
 */
public record BandLayout(int tiles, int unitsInTile, int blocksInUnit, int channels) {
  public int rowLength(int eighths) {
    return tiles * tileLength(eighths);
  }

  public int tileLength(int eighths) {
    return blocksInUnit * channels * channelStep(eighths);
  }

  /** Returns how far the channels of a pixel lie apart. */
  public int channelStep(int eighths) {
    return eighths * unitsInTile;
  }

  /** Returns where the first channel of each pixel lies. */
  public int[] positions(int eighths, Scratch scratch) {
    int[] positions = scratch.ints(rowLength(eighths) / channels);
    int x = 0;
    for (int unit = 0; unit < tiles * unitsInTile; unit++) {
      int first = unit / unitsInTile * tileLength(eighths) + unit % unitsInTile;
      for (int block = 0; block < blocksInUnit; block++) {
        for (int pixel = 0; pixel < eighths; pixel++) {
          positions[x++] = first + block * channels * channelStep(eighths) + pixel * unitsInTile;
        }
      }
    }
    return positions;
  }
}
