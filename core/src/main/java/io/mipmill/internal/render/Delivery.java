package io.mipmill.internal.render;

import io.mipmill.core.result.Rendition;
import io.mipmill.internal.attention.Subject;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.registry.Encoders;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.metadata.MetadataPolicy;
import io.mipmill.internal.option.Gravity;
import io.mipmill.internal.option.PictureOptions;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.plan.Step;
import io.mipmill.internal.plan.Target;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The last stretch of one step: from its resampled picture to its file. */
final class Delivery {
  private final Target target;
  private final Encoding encoding;
  private final Consumer<String> warnings;
  private final int width;
  private final int height;

  /** Found once, so that the frames of an animation are all cut alike. */
  private @Nullable Subject subject;

  Delivery(Step step, Decoder decoder, Consumer<String> warnings) {
    this.target = step.target();
    this.warnings = warnings;
    this.width = Math.toIntExact(target.x().written());
    this.height = Math.toIntExact(target.y().written());
    PictureOptions.Output output = target.options().output();
    Metadata metadata =
        output.metadata() == MetadataPolicy.NONE
            ? Metadata.NONE
            : decoder.metadata().forOutput(output.metadata(), width, height, warnings);
    Integer effort = output.effort();
    this.encoding =
        new Encoding(
            target.format(),
            output.quality(),
            output.lossless(),
            target.traits().depth(output.depth()),
            effort == null ? OptionalInt.empty() : OptionalInt.of(effort),
            output.progressive(),
            output.fullChroma(),
            step.space().keeps() ? step.space().source().profile() : null,
            metadata);
  }

  Encoding encoding() {
    return encoding;
  }

  /** Whether {@link #rendition} may ask for other qualities than that of {@link #encoding}. */
  boolean searches() {
    return target.options().output().targetBytes() != null
        && target.traits().isLossy(encoding.lossless());
  }

  Rendition still(Picture resampled, Scratch scratch) {
    Picture picture = finish(resampled, scratch);
    return rendition(chosen -> Encoders.encode(picture, chosen, scratch));
  }

  /** Makes a crop that had to wait for the pixels, and forces the channels. */
  Picture finish(Picture resampled, Scratch scratch) {
    Picture picture = resampled;
    if (target.cutsLater()) {
      if (subject == null) {
        subject = Subject.find(picture, width, height);
      }
      picture = Canvas.cut(picture, subject, width, height, scratch);
    } else if (target.crops()
        && target.options().placement().gravity() instanceof Gravity.Attention) {
      warnings.accept(
          "output " + target.name() + " is cut from the centre: it is too large to search whole");
    }
    return ForcedChannels.apply(picture, target.options().output().channels(), scratch);
  }

  /** Encodes once, or as often as it takes to meet a byte budget. */
  Rendition rendition(Function<Encoding, byte[]> encoder) {
    Long budget = target.options().output().targetBytes();
    boolean lossy = target.traits().isLossy(encoding.lossless());
    byte[] content =
        budget != null && lossy
            ? QualitySearch.within(
                budget, encoding.quality(), quality -> encoder.apply(encoding.withQuality(quality)))
            : encoder.apply(encoding);
    if (budget != null && content.length > budget) {
      warnings.accept(
          "output %s has %s bytes, more than the %s of --target-bytes, %s"
              .formatted(
                  target.name(),
                  content.length,
                  budget,
                  lossy
                      ? "even at quality 1"
                      : "since it is a " + target.traits().name() + " without loss"));
    }
    return new Rendition(
        target.size().name(), target.name(), width, height, target.format(), content);
  }
}
