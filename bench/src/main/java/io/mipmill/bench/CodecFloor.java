package io.mipmill.bench;

import io.mipmill.core.Resampler;
import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.formats.Codecs;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.option.Size;
import io.mipmill.internal.option.Sizes;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.plan.Limits;
import io.mipmill.internal.plan.Plan;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The work of the JPEG codec alone: the decode that mipmill plans, and its encodes. */
final class CodecFloor {
  private static final Encoding JPEG = new Encoding(Format.JPEG, 85, false, null, Metadata.NONE);
  private static final Limits NONE = new Limits(Long.MAX_VALUE, Long.MAX_VALUE);

  /** The resized pictures by source length and sizes, made once and encoded many times. */
  private static final Map<String, List<Picture>> RESIZED = new ConcurrentHashMap<>();

  private final Scratch scratch = new Scratch();
  private final List<Size> sizes;
  private final Resampler resampler;

  CodecFloor(String sizes) {
    this.sizes = Sizes.parse(List.of(sizes), List.of());
    this.resampler = Resampler.builder().sizes(sizes).options("format=png").build();
  }

  void decode(byte[] file) {
    try (Decoder decoder = open(file, scratch)) {
      RowReader rows =
          Plan.of(decoder.header(), decoder.compression(), file.length, sizes, NONE)
              .decoding()
              .start(decoder);
      byte[] row = scratch.bytes(rows.shape().rowBytes());
      for (int y = 0; y < rows.shape().height(); y++) {
        rows.read(row);
      }
    }
    scratch.reclaim();
  }

  List<byte[]> encode(byte[] file) {
    List<Picture> pictures =
        RESIZED.computeIfAbsent(
            file.length + " " + sizes.hashCode(),
            length ->
                resampler.resize(file).renditions().stream()
                    .map(made -> picture(made.content()))
                    .toList());
    List<byte[]> files =
        pictures.stream().map(picture -> Codecs.encode(picture, JPEG, scratch)).toList();
    scratch.reclaim();
    return files;
  }

  private static Picture picture(byte[] file) {
    try (Decoder decoder = open(file, new Scratch())) {
      RowReader rows = decoder.rows(Decoder.FULL_SCALE);
      byte[] row = new byte[rows.shape().rowBytes()];
      byte[] samples = new byte[row.length * rows.shape().height()];
      for (int at = 0; at < samples.length; at += row.length) {
        rows.read(row);
        System.arraycopy(row, 0, samples, at, row.length);
      }
      return new Picture(rows.shape(), samples);
    }
  }

  private static Decoder open(byte[] file, Scratch scratch) {
    return Codecs.open(Input.of(file), new DecodeContext(scratch, System.err::println));
  }
}
