package io.mipmill.internal.texture;

/**
 * Gives transparent texels the colour of their neighbours, ring by ring from the visible ones. A
 * GPU filters colour apart from alpha, so whatever lies there shows as a fringe.
 */
final class ColorBleed {
  private static final byte BLANK = 0;
  private static final byte QUEUED = 1;
  private static final byte COLORED = 2;

  private final Texels level;
  private final boolean wraps;
  private final byte[] states;
  private final int[] queue;
  private final int[] neighbours = new int[8];
  private int queued;

  private ColorBleed(Texels level, boolean wraps, byte[] states, int blanks) {
    this.level = level;
    this.wraps = wraps;
    this.states = states;
    this.queue = new int[blanks];
  }

  /** A level in which nothing is left visible takes its colours from the larger one. */
  static void apply(Texels level, Texels larger, boolean wraps) {
    byte[] states = new byte[level.count()];
    int blanks = 0;
    for (int texel = 0; texel < states.length; texel++) {
      states[texel] = level.get(texel, Texels.ALPHA) == 0 ? BLANK : COLORED;
      blanks += states[texel] == BLANK ? 1 : 0;
    }
    if (blanks == states.length) {
      inherit(level, larger);
    } else if (blanks > 0) {
      new ColorBleed(level, wraps, states, blanks).spread();
    }
  }

  private static void inherit(Texels level, Texels larger) {
    for (int texel = 0; texel < level.count(); texel++) {
      int x = texel % level.width() * (larger.width() / level.width());
      int y = texel / level.width() * (larger.height() / level.height());
      for (int channel = 0; channel < Texels.ALPHA; channel++) {
        level.set(texel, channel, larger.get(y * larger.width() + x, channel));
      }
    }
  }

  private void spread() {
    for (int texel = 0; texel < states.length; texel++) {
      if (states[texel] == COLORED) {
        enqueueAround(texel);
      }
    }
    for (int start = 0, end = queued; start < end; start = end, end = queued) {
      for (int i = start; i < end; i++) {
        color(queue[i]);
      }
      for (int i = start; i < end; i++) {
        states[queue[i]] = COLORED;
        enqueueAround(queue[i]);
      }
    }
  }

  private void enqueueAround(int texel) {
    for (int i = findNeighbours(texel) - 1; i >= 0; i--) {
      if (states[neighbours[i]] == BLANK) {
        states[neighbours[i]] = QUEUED;
        queue[queued++] = neighbours[i];
      }
    }
  }

  /** The more opaque a neighbour, the more it counts: a faint one's colour is mostly rounding. */
  private void color(int texel) {
    int red = 0;
    int green = 0;
    int blue = 0;
    int total = 0;
    for (int i = findNeighbours(texel) - 1; i >= 0; i--) {
      int other = neighbours[i];
      if (states[other] == COLORED) {
        int weight = 1 + level.get(other, Texels.ALPHA);
        red += weight * level.get(other, 0);
        green += weight * level.get(other, 1);
        blue += weight * level.get(other, 2);
        total += weight;
      }
    }
    level.set(texel, 0, (red + total / 2) / total);
    level.set(texel, 1, (green + total / 2) / total);
    level.set(texel, 2, (blue + total / 2) / total);
  }

  /** Fills {@link #neighbours}, and returns how many there are. */
  private int findNeighbours(int texel) {
    int column = texel % level.width();
    int row = texel / level.width();
    int count = 0;
    for (int down = -1; down <= 1; down++) {
      int y = within(row + down, level.height());
      for (int across = -1; across <= 1 && y >= 0; across++) {
        int x = within(column + across, level.width());
        if (x >= 0 && (across != 0 || down != 0)) {
          neighbours[count++] = y * level.width() + x;
        }
      }
    }
    return count;
  }

  /** Returns -1 past an edge that does not wrap. */
  private int within(int index, int side) {
    if (index >= 0 && index < side) {
      return index;
    }
    return wraps ? Math.floorMod(index, side) : -1;
  }
}
