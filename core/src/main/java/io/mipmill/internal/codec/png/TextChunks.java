package io.mipmill.internal.codec.png;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mipmill.internal.codec.Input;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The metadata in text chunks: XMP, and the blocks that ImageMagick, GIMP and Exiv2 write in
 * hexadecimal, which is where EXIF went before it had a chunk of its own.
 */
final class TextChunks {
  static final String XMP = "XML:com.adobe.xmp";

  private static final String RAW = "Raw profile type ";
  private static final String ORIENTATION = "exif:Orientation";
  private static final Set<String> TYPES = Set.of("tEXt", "zTXt", "iTXt");
  private static final Set<String> KEYWORDS =
      Set.of(XMP, ORIENTATION, RAW + "exif", RAW + "APP1", RAW + "xmp");
  private static final int LONGEST_KEYWORD = 24;

  /** A name and a length, each on a line of its own. */
  private static final Pattern RAW_HEAD = Pattern.compile("\\s*+[^\\n]*+\\n\\s*+\\d++\\s");

  private static final Pattern XMP_ORIENTATION =
      Pattern.compile("tiff:Orientation(?:=[\"']|>)(\\d)");

  private TextChunks() {}

  /** Returns the keyword of a text chunk that holds metadata, and null for any other chunk. */
  static @Nullable String keyword(Input input, Chunk chunk) {
    if (!TYPES.contains(chunk.type())) {
      return null;
    }
    byte[] start = input.bytes(chunk.start(), (int) Math.min(chunk.length(), LONGEST_KEYWORD));
    String text = new String(start, ISO_8859_1);
    String keyword = text.substring(0, Math.max(0, text.indexOf(0)));
    return KEYWORDS.contains(keyword) ? keyword : null;
  }

  static byte @Nullable [] exif(PngFile file) {
    for (String name : List.of("exif", "APP1")) {
      byte[] block = withoutPrefix(raw(file.text(RAW + name)));
      if (block != null && block.length > 0 && (block[0] == 'I' || block[0] == 'M')) {
        return block;
      }
    }
    return null;
  }

  /** Some writers keep the prefix that an EXIF block has in a JPEG. */
  static byte @Nullable [] withoutPrefix(byte @Nullable [] exif) {
    boolean prefixed = exif != null && exif.length > 6 && exif[0] == 'E';
    return exif != null && prefixed ? Arrays.copyOfRange(exif, 6, exif.length) : exif;
  }

  static byte @Nullable [] xmp(PngFile file) {
    byte[] packet = file.text(XMP);
    return packet != null ? packet : raw(file.text(RAW + "xmp"));
  }

  /** Returns the orientation in ImageMagick's own property, else the one in XMP, else 0. */
  static int orientation(PngFile file) {
    byte[] text = file.text(ORIENTATION);
    if (text != null && text.length == 1) {
      return text[0] - '0';
    }
    byte[] packet = xmp(file);
    Matcher stated = XMP_ORIENTATION.matcher(packet == null ? "" : new String(packet, ISO_8859_1));
    return stated.find() ? Integer.parseInt(stated.group(1)) : 0;
  }

  private static byte @Nullable [] raw(byte @Nullable [] text) {
    String whole = text == null ? "" : new String(text, ISO_8859_1);
    Matcher head = RAW_HEAD.matcher(whole);
    try {
      return head.lookingAt()
          ? HexFormat.of().parseHex(whole.substring(head.end()).replaceAll("[\\s\\x00]", ""))
          : null;
    } catch (IllegalArgumentException notHexadecimal) {
      return null;
    }
  }
}
