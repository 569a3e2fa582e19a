package io.mipmill.internal.codec.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.Shape;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** What every reader promises, tried on each of its sample files. */
abstract class ReaderContract {
  private final Format format;
  private final List<Sample> samples;

  ReaderContract(Format format, Sample... samples) {
    this.format = format;
    this.samples = List.of(samples);
  }

  private interface Check {
    void run(Sample sample, byte[] file) throws IOException;
  }

  private Stream<DynamicTest> forEachSample(Check check) {
    return samples.stream()
        .map(each -> dynamicTest(each.name(), () -> check.run(each, Sample.bytes(each.name()))));
  }

  @TestFactory
  Stream<DynamicTest> givesThePictureWithNoChannelAdded() {
    return forEachSample(
        (sample, file) -> {
          Decoded decoded = Decoded.of(file);
          Shape shape = decoded.header().shape();
          assertThat(decoded.header().format()).isEqualTo(format);
          assertThat(shape)
              .as(sample.name())
              .isEqualTo(new Shape(Drawing.WIDTH, Drawing.HEIGHT, sample.layout(), shape.depth()));
          assertThat(Sample.drawing(sample.name()).distanceTo(decoded::argb))
              .as(sample.name())
              .isLessThanOrEqualTo(sample.tolerance());
          assertThat(decoded.warnings()).as(sample.name()).isEmpty();
        });
  }

  @TestFactory
  Stream<DynamicTest> isKnownByNameAndByItsFirstBytes() {
    return forEachSample(
        (sample, file) -> {
          assertThat(Codecs.isImageName(sample.name())).as(sample.name()).isTrue();
          assertThat(Codecs.isImage(Arrays.copyOf(file, 64))).as(sample.name()).isTrue();
        });
  }

  @TestFactory
  Stream<DynamicTest> readsTheSameFromAChannel() {
    return forEachSample(
        (sample, file) -> {
          try (FileChannel channel = FileChannel.open(Sample.folder().resolve(sample.name()))) {
            Input input = Input.of(channel);
            assertThat(Decoded.of(context -> Codecs.open(input, context)).samples())
                .isEqualTo(Decoded.of(file).samples());
          }
        });
  }

  /** A cut that takes only trailing data may leave the picture whole; none may alter it. */
  @TestFactory
  Stream<DynamicTest> failsAsTruncatedWhenCut() {
    return forEachSample(
        (sample, file) -> {
          byte[] whole = Decoded.of(file).samples();
          int failures = 0;
          for (int length = 32; length < file.length; length += 1 + file.length / 40) {
            String cut = sample.name() + " cut to " + length;
            try {
              assertThat(Decoded.of(Arrays.copyOf(file, length)).samples())
                  .as(cut)
                  .isEqualTo(whole);
            } catch (ImageException e) {
              assertThat(e.reason()).as(cut + ": " + e.getMessage()).isEqualTo(Reason.TRUNCATED);
              failures++;
            }
          }
          assertThat(failures).isPositive();
        });
  }
}
