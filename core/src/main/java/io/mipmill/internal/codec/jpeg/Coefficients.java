package io.mipmill.internal.codec.jpeg;

/** The coefficients of a picture, band by band from the top. */
interface Coefficients extends AutoCloseable {
  /** Returns the quantisation steps of a component, in zigzag order. */
  int[] steps(int component);

  /** Reads the next band. Returns false if the data is irregular, and libjpeg must judge it. */
  boolean read(CoefficientBand band);

  @Override
  default void close() {}
}
