package io.mipmill.internal.option;

import java.io.Serializable;
import java.math.BigDecimal;

/** The extent that a size asks for, before it meets a source. */
public sealed interface Geometry extends Serializable {
  /** Returns the one spelling of this geometry that fingerprints use. */
  String canonical();

  /** How a picture meets a box. */
  enum Mode {
    FIT,
    OUTSIDE,
    COVER,
    PAD,
    STRETCH
  }

  /** A box. With {@code FIT}, a side of {@link #FREE} follows from the other. */
  record Box(int width, int height, Mode mode) implements Geometry {
    public static final int FREE = 0;

    @Override
    public String canonical() {
      return width + "x" + height + ":" + Values.label(mode);
    }
  }

  /** A share of the source's sides. */
  record Scale(BigDecimal percent) implements Geometry {
    @Override
    public String canonical() {
      return percent.toPlainString() + "%";
    }
  }

  /** One MIP level, under the size's own name. */
  record Level(int level) implements Geometry {
    /** No side has more than 31 bits. */
    static final int DEEPEST = 31;

    @Override
    public String canonical() {
      return "mip" + level;
    }
  }

  /**
   * MIP levels, each named by the prefix and its number.
   *
   * @param last a level, or {@link #TO_ONE_PIXEL}
   */
  record Chain(String prefix, int first, int last) implements Geometry {
    public static final int TO_ONE_PIXEL = Integer.MAX_VALUE;

    @Override
    public String canonical() {
      return "mip" + first + "-" + (last == TO_ONE_PIXEL ? "" : last);
    }
  }

  /** All the levels of the picture, in a form that a viewer or a GPU loads. */
  enum Pyramidal implements Geometry {
    DZI,
    IIIF,
    PYRAMID;

    @Override
    public String canonical() {
      return Values.label(this);
    }
  }

  /** The whole chain, from the source's size on, in one picture. */
  record Atlas() implements Geometry {
    @Override
    public String canonical() {
      return "mip-atlas";
    }
  }
}
