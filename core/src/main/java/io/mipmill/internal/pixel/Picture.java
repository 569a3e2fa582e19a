package io.mipmill.internal.pixel;

/**
 * A whole picture in memory, row after row without padding.
 *
 * @param samples at least {@code shape.bytes()} long: a reused buffer may be longer
 * @param storage when indexed, every pixel is one of the palette's colours
 */
@SuppressWarnings("ArrayRecordComponent")
public record Picture(Shape shape, byte[] samples, SampleType storage) {
  public Picture(Shape shape, byte[] samples) {
    this(shape, samples, SampleType.Plain.DIRECT);
  }
}
