package io.mipmill.internal.attention;

import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Shape;

/**
 * How strongly each part of a picture draws the eye, on a coarse grid: by its edges, by the colour
 * of skin, and by saturated colour that differs from the rest of the picture.
 *
 * @param scores row after row
 */
@SuppressWarnings("ArrayRecordComponent")
record Saliency(int columns, int rows, double[] scores) {
  /** The grid has about this many cells, so that texture and noise average out. */
  private static final int CELLS = 48 * 48;

  /** A cell is averaged from at most so many pixels each way. */
  private static final int MOST_SAMPLES = 16;

  private static final double EDGE_WEIGHT = 2;
  private static final double SKIN_WEIGHT = 0.7;
  private static final double SATURATION_WEIGHT = 1.5;

  /** A cell as luma and colour differences, each scaled by its opacity, in shares of white. */
  private record Cell(double luma, double blue, double red, double alpha) {
    double distance(Cell other) {
      return Math.abs(luma - other.luma)
          + Math.abs(blue - other.blue)
          + Math.abs(red - other.red)
          + Math.abs(alpha - other.alpha) / 2;
    }
  }

  static Saliency of(Picture picture) {
    Shape shape = picture.shape();
    double side = Math.max(1, Math.sqrt(shape.pixels() / (double) CELLS));
    int columns = (int) Math.max(1, Math.min(CELLS, Math.round(shape.width() / side)));
    int rows = (int) Math.max(1, Math.min(CELLS, Math.round(shape.height() / side)));
    Cell[] cells = new Cell[columns * rows];
    double blue = 0;
    double red = 0;
    for (int i = 0; i < cells.length; i++) {
      cells[i] = cell(picture, i % columns, columns, i / columns, rows);
      blue += cells[i].blue / cells.length;
      red += cells[i].red / cells.length;
    }
    double[] skin = new double[cells.length];
    double skinShare = 0;
    for (int i = 0; i < cells.length; i++) {
      skin[i] = skin(cells[i]);
      skinShare += skin[i] / cells.length;
    }
    // Where much of a picture has the colour of skin, it is sand, wood or a wall.
    double skinWeight = SKIN_WEIGHT * Math.max(0, 1 - 2 * skinShare);
    double[] scores = new double[cells.length];
    for (int i = 0; i < cells.length; i++) {
      Cell cell = cells[i];
      double saturation =
          Math.min(length(cell.blue, cell.red), length(cell.blue - blue, cell.red - red));
      scores[i] =
          EDGE_WEIGHT * edge(cells, i, columns)
              + skinWeight * skin[i]
              + SATURATION_WEIGHT * saturation;
    }
    return new Saliency(columns, rows, scores);
  }

  private static Cell cell(Picture picture, int column, int columns, int row, int rows) {
    Shape shape = picture.shape();
    int left = (int) ((long) column * shape.width() / columns);
    int right = (int) ((column + 1L) * shape.width() / columns);
    int top = (int) ((long) row * shape.height() / rows);
    int bottom = (int) ((row + 1L) * shape.height() / rows);
    int step = 1 + (Math.max(right - left, bottom - top) - 1) / MOST_SAMPLES;
    int next = shape.layout().hasColor() ? shape.depth() / 8 : 0;
    int alphaAt = shape.layout().hasAlpha() ? shape.pixelBytes() - shape.depth() / 8 : -1;
    byte[] samples = picture.samples();
    double red = 0;
    double green = 0;
    double blue = 0;
    double alpha = 0;
    double whole = 0;
    for (int y = top; y < bottom; y += step) {
      for (int x = left; x < right; x += step) {
        int at = y * shape.rowBytes() + x * shape.pixelBytes();
        int opacity = alphaAt < 0 ? 255 : samples[at + alphaAt] & 0xff;
        red += opacity * (samples[at] & 0xff);
        green += opacity * (samples[at + next] & 0xff);
        blue += opacity * (samples[at + 2 * next] & 0xff);
        alpha += opacity * 255;
        whole += 255 * 255;
      }
    }
    double luma = 0.299 * red + 0.587 * green + 0.114 * blue;
    return new Cell(
        luma / whole, 0.564 * (blue - luma) / whole, 0.713 * (red - luma) / whole, alpha / whole);
  }

  /** The lesser of the changes across and down counts most, so that a horizon is no subject. */
  private static double edge(Cell[] cells, int at, int columns) {
    Cell cell = cells[at];
    double left = at % columns > 0 ? cell.distance(cells[at - 1]) : 0;
    double right = at % columns < columns - 1 ? cell.distance(cells[at + 1]) : 0;
    double above = at >= columns ? cell.distance(cells[at - columns]) : 0;
    double below = at + columns < cells.length ? cell.distance(cells[at + columns]) : 0;
    double across = (left + right) / 2;
    double down = (above + below) / 2;
    return 0.7 * Math.min(across, down) + 0.3 * Math.max(across, down);
  }

  /** Skin of every tone has much the same hue and a moderate saturation; its brightness varies. */
  private static double skin(Cell cell) {
    if (cell.luma < 0.1) {
      return 0;
    }
    double chroma = length(cell.blue, cell.red);
    double hue = Math.toDegrees(StrictMath.atan2(cell.red, cell.blue));
    return bump(hue, 126, 22) * bump(chroma / (cell.luma + 0.25), 0.16, 0.12);
  }

  private static double bump(double value, double centre, double reach) {
    double off = (value - centre) / reach;
    return Math.max(0, 1 - off * off);
  }

  private static double length(double a, double b) {
    return Math.sqrt(a * a + b * b);
  }
}
