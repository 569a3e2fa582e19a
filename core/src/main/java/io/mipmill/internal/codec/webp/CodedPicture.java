package io.mipmill.internal.codec.webp;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Faults;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One coded picture and its place on the canvas. */
record CodedPicture(
    int left,
    int top,
    int width,
    int height,
    boolean hasAlpha,
    RiffChunk image,
    @Nullable RiffChunk alpha) {
  private static final int SIDE_BITS = 14;
  private static final int SIDE_MASK = (1 << SIDE_BITS) - 1;

  static CodedPicture ofStill(RiffChunk file) {
    return find(file, RiffChunk.FORM_TYPE_BYTES, 0, 0);
  }

  static CodedPicture ofFrame(RiffChunk frame) {
    return find(
        frame, RiffChunk.FRAME_HEADER_BYTES, 2 * frame.number(0, 3), 2 * frame.number(3, 3));
  }

  /** Finds the picture among the chunks of a still file or of an animation frame. */
  private static CodedPicture find(RiffChunk parent, int skipped, int left, int top) {
    RiffChunk image =
        parent
            .children(skipped)
            .filter(chunk -> chunk.is("VP8 ") || chunk.is("VP8L"))
            .findFirst()
            .orElseThrow(
                () ->
                    parent.isCutOff()
                        ? Faults.truncated(Format.WEBP, parent.source())
                        : Faults.corrupt(Format.WEBP, "it has no picture"));
    if (image.is("VP8L")) {
      int bits = image.number(1, 4);
      int width = (bits & SIDE_MASK) + 1;
      int height = (bits >> SIDE_BITS & SIDE_MASK) + 1;
      return new CodedPicture(
          left, top, width, height, (bits >> (2 * SIDE_BITS) & 1) != 0, image, null);
    }
    RiffChunk alpha =
        parent.children(skipped).filter(each -> each.is("ALPH")).findFirst().orElse(null);
    int width = image.number(6, 2) & SIDE_MASK;
    int height = image.number(8, 2) & SIDE_MASK;
    Faults.checkExtent(Format.WEBP, width, height);
    return new CodedPicture(left, top, width, height, alpha != null, image, alpha);
  }

  List<RiffChunk> chunks() {
    return alpha == null ? List.of(image) : List.of(alpha, image);
  }

  /** Returns this picture as a file of its own, which every decoder reads alike. */
  byte[] asFile() {
    if (image.isCutOff() || (alpha != null && alpha.isCutOff())) {
      throw Faults.corrupt(Format.WEBP, "a chunk is longer than the file");
    }
    return RiffChunk.join(
        alpha == null
            ? List.of(image)
            : List.of(RiffChunk.extended(RiffChunk.ALPHA_FLAG, width, height), alpha, image));
  }
}
