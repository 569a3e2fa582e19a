package io.mipmill.internal.attention;

import io.mipmill.internal.pixel.Picture;
import java.util.Arrays;

/** The top left corner of the crop that shows most of what draws the eye, near its middle. */
public record Subject(int left, int top) {
  /**
   * The share of a crop's score that it loses at the very side, since subjects tend to the middle.
   */
  private static final double SIDE_PENALTY = 0.1;

  /** The places that are tried along an axis, on each side of the centre. */
  private static final int PLACES = 32;

  /** The box lies within the picture. A picture without features is cropped at its centre. */
  public static Subject find(Picture picture, int width, int height) {
    Saliency saliency = Saliency.of(picture);
    double[] scores = prominent(saliency.scores());
    int wholeWidth = picture.shape().width();
    int wholeHeight = picture.shape().height();
    int across = width < wholeWidth ? PLACES : 0;
    int down = height < wholeHeight ? PLACES : 0;
    Subject best = new Subject((wholeWidth - width) / 2, (wholeHeight - height) / 2);
    double most = 0;
    for (int j = -down; j <= down; j++) {
      int top = place(wholeHeight - height, j);
      double[] rowWeights = weights(saliency.rows(), wholeHeight, top, height);
      double[] columnScores = new double[saliency.columns()];
      for (int i = 0; i < scores.length; i++) {
        columnScores[i % columnScores.length] += scores[i] * rowWeights[i / columnScores.length];
      }
      for (int i = -across; i <= across; i++) {
        int left = place(wholeWidth - width, i);
        double[] columnWeights = weights(columnScores.length, wholeWidth, left, width);
        double score = 0;
        for (int column = 0; column < columnScores.length; column++) {
          score += columnScores[column] * columnWeights[column];
        }
        score *= 1 - SIDE_PENALTY * (i * i + j * j) / (PLACES * PLACES);
        if (score > most) {
          most = score;
          best = new Subject(left, top);
        }
      }
    }
    return best;
  }

  /** Squares what stands above the median, so that one subject outweighs a busy background. */
  private static double[] prominent(double[] scores) {
    double[] sorted = scores.clone();
    Arrays.sort(sorted);
    double floor = sorted[sorted.length / 2] + 0.01;
    return Arrays.stream(scores).map(score -> Math.max(0, score - floor)).map(x -> x * x).toArray();
  }

  private static int place(int spare, int index) {
    return (int) ((long) spare * (index + PLACES) / (2 * PLACES));
  }

  /** Cells count fully in the middle of a crop, and less towards its sides. */
  private static double[] weights(int cells, int whole, int start, int length) {
    double[] weights = new double[cells];
    double cell = whole / (double) cells;
    for (int i = 0; i < cells; i++) {
      double off = ((i + 0.5) * cell - start - length / 2.0) / (Math.max(length, 2 * cell) / 2);
      weights[i] = length == whole ? 1 : Math.abs(off) < 1 ? 1 - 0.6 * off * off : 0;
    }
    return weights;
  }
}
