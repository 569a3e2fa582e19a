package io.mipmill.internal.codec.jpeg;

/**
 * How a JPEG is laid out.
 *
 * @param fullChroma whether colour is kept at 4:4:4, and not halved to 4:2:0
 */
public record JpegStyle(boolean progressive, boolean fullChroma) {
  public static final JpegStyle BASELINE_420 = new JpegStyle(false, false);
}
