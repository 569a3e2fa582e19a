package io.mipmill.internal.codec.png;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.compression.Zlib;
import io.mipmill.internal.color.Cicp;
import io.mipmill.internal.color.Profiles;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The chunks of a file that matter, found in one walk that skips the pixels. */
final class PngFile {
  static final byte[] XMP_KEYWORD = (TextChunks.XMP + "\0").getBytes(ISO_8859_1);

  private static final Set<String> KEPT =
      Set.of(
          "IHDR", "PLTE", "tRNS", "iCCP", "sRGB", "gAMA", "cHRM", "cICP", "eXIf", "exIf", "acTL",
          "CgBI");
  private static final int LONGEST_KEPT = 16 << 20;
  private static final double UNIT = 100_000;

  private final Input input;
  private final Consumer<String> warnings;
  private final Map<String, byte[]> chunks = new HashMap<>();
  private final Map<String, String> textTypes = new HashMap<>();
  private DataChunks.@Nullable Run data;

  private PngFile(Input input, Consumer<String> warnings) {
    this.input = input;
    this.warnings = warnings;
  }

  static PngFile read(Input input, Consumer<String> warnings) {
    if (!Arrays.equals(input.bytes(0, Chunk.SIGNATURE.length), Chunk.SIGNATURE)) {
      throw Faults.corrupt(Format.PNG, "its signature is altered, as by a transfer in text mode");
    }
    PngFile file = new PngFile(input, warnings);
    file.walk();
    return file;
  }

  /** Goes on past the pixels, since EXIF may follow them; a fault there ends the walk quietly. */
  private void walk() {
    Chunk first = null;
    long length = 0;
    Chunk chunk = Chunk.at(input, Chunk.SIGNATURE.length);
    for (; chunk != null; chunk = Chunk.at(input, chunk.end())) {
      if (chunk.is("IEND") || !chunk.isWellFormed()) {
        break;
      } else if (chunk.is("IDAT")) {
        first = first == null ? chunk : first;
        length += Math.min(chunk.length(), input.length() - chunk.start());
      } else if (chunk.end() <= input.length()) {
        keepIfWanted(chunk);
      }
    }
    if (first == null) {
      throw chunk == null
          ? Faults.truncated(Format.PNG, input)
          : Faults.corrupt(Format.PNG, "it has no picture data");
    }
    data = new DataChunks.Run(first, length);
  }

  /** A text chunk is kept under its keyword. */
  private void keepIfWanted(Chunk chunk) {
    String keyword = TextChunks.keyword(input, chunk);
    if (keyword != null && !chunks.containsKey(keyword)) {
      textTypes.put(keyword, chunk.type());
      keep(chunk, keyword);
    } else if (KEPT.contains(chunk.type())) {
      keep(chunk, chunk.type());
    }
  }

  private void keep(Chunk chunk, String name) {
    if (chunk.length() <= LONGEST_KEPT) {
      byte[] data = input.bytes(chunk.start(), (int) chunk.length());
      CRC32 checksum = Chunk.checksum(chunk.type());
      checksum.update(data);
      if (chunk.hasChecksum(input, checksum)) {
        chunks.putIfAbsent(name, data);
        return;
      }
    }
    if (Character.isUpperCase(chunk.type().charAt(0))) {
      throw Faults.corrupt(Format.PNG, "its " + chunk.type() + " chunk fails its checksum");
    }
    warnings.accept("the damaged or oversized " + chunk.type() + " chunk was ignored");
  }

  /** Returns the IDAT chunks. */
  DataChunks.Run data() {
    return Objects.requireNonNull(data);
  }

  byte @Nullable [] chunk(String type) {
    return chunks.get(type);
  }

  byte[] required(String type) {
    byte[] data = chunks.get(type);
    if (data == null) {
      throw Faults.corrupt(Format.PNG, "it has no " + type + " chunk");
    }
    return data;
  }

  int frames() {
    return Math.max(1, integers("acTL", 2).map(fields -> fields[0]).orElse(1));
  }

  int plays() {
    return Math.max(0, integers("acTL", 2).map(fields -> fields[1]).orElse(1));
  }

  private byte @Nullable [] exif() {
    // The chunk had a provisional name before it was registered.
    byte[] exif = chunks.getOrDefault("eXIf", chunks.get("exIf"));
    return exif != null ? TextChunks.withoutPrefix(exif) : TextChunks.exif(this);
  }

  Metadata metadata() {
    return new Metadata(exif(), TextChunks.xmp(this));
  }

  Orientation orientation() {
    byte[] exif = exif();
    return exif != null
        ? new Metadata(exif, null).orientation()
        : Orientation.ofExif(TextChunks.orientation(this));
  }

  /** Returns the text that has this keyword, inflated if need be. */
  byte @Nullable [] text(String keyword) {
    byte[] text = chunks.get(keyword);
    if (text == null) {
      return null;
    }
    int start = keyword.length() + 1;
    boolean packed = "zTXt".equals(textTypes.get(keyword));
    if (packed) {
      start = Math.min(start + 1, text.length);
    } else if ("iTXt".equals(textTypes.get(keyword))) {
      // The compression flag and method, the language and the translated keyword come first.
      packed = start < text.length && text[start] != 0;
      start = afterZero(text, afterZero(text, start + 2));
    }
    return packed
        ? inflate(text, start, keyword.equals(TextChunks.XMP) ? "XMP packet" : "metadata text")
        : Arrays.copyOfRange(text, start, text.length);
  }

  /** Code points outrank a profile, which outranks the sRGB chunk, and that gamma. */
  SourceColor color(Layout layout) {
    byte[] points = chunks.get("cICP");
    // PNG holds RGB only, so a chunk that names a matrix is void.
    if (points == null || points.length != 4 || points[2] != 0) {
      return colorWithoutCodePoints(layout, warnings);
    }
    Cicp cicp = new Cicp(points[0] & 0xff, points[1] & 0xff);
    SourceColor color =
        cicp.isSpecified() || cicp.isHdr()
            ? cicp.color(warnings).orAlike(colorWithoutCodePoints(layout, unused -> {}))
            : colorWithoutCodePoints(layout, warnings);
    return points[3] == 0 ? color.inVideoRange() : color;
  }

  private SourceColor colorWithoutCodePoints(Layout layout, Consumer<String> flaws) {
    byte[] profile = chunks.get("iCCP");
    if (profile != null) {
      int end = afterZero(profile, 0);
      // Before cICP, this name was the W3C's mark of HDR, whatever the profile holds.
      return new String(profile, 0, end, ISO_8859_1).equals("ITUR_2100_PQ_FULL\0")
          ? Cicp.BT2100_PQ.color(flaws)
          : Profiles.read(inflate(profile, end + 1, "colour profile"), layout, flaws);
    }
    if (chunks.containsKey("sRGB")) {
      return SourceColor.SRGB;
    }
    int gamma = integers("gAMA", 1).map(fields -> fields[0]).orElse(0);
    if (gamma <= 0) {
      boolean adobe = layout.hasColor() && new Metadata(exif(), null).namesAdobeRgb();
      return adobe ? SourceColor.adobeRgb() : SourceColor.SRGB;
    }
    SourceColor color = SourceColor.ofGamma(gamma / UNIT);
    Optional<int[]> points = layout.hasColor() ? integers("cHRM", 8) : Optional.empty();
    return points
        .map(fields -> Arrays.stream(fields).mapToDouble(field -> field / UNIT).toArray())
        .map(xy -> color.withChromaticities(xy[0], xy[1], xy[2], xy[3], xy[4], xy[5], xy[6], xy[7]))
        .orElse(color);
  }

  private Optional<int[]> integers(String type, int count) {
    byte[] data = chunks.get(type);
    if (data == null || data.length != 4 * count) {
      return Optional.empty();
    }
    int[] values = new int[count];
    ByteBuffer.wrap(data).asIntBuffer().get(values);
    return Optional.of(values);
  }

  private static int afterZero(byte[] data, int from) {
    int at = from;
    while (at < data.length && data[at] != 0) {
      at++;
    }
    return Math.min(at + 1, data.length);
  }

  private byte @Nullable [] inflate(byte[] data, int start, String what) {
    try (InputStream in = Zlib.inflating(new ByteArrayInputStream(data, start, data.length))) {
      byte[] inflated = in.readNBytes(LONGEST_KEPT);
      if (in.read() < 0) {
        return inflated;
      }
      warnings.accept("the oversized " + what + " was ignored");
    } catch (IOException e) {
      warnings.accept("the damaged " + what + " was ignored");
    }
    return null;
  }
}
