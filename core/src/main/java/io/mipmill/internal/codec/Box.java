package io.mipmill.internal.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A box of an ISO media file, such as HEIF, or of a JPEG 2000 file.
 *
 * @param position where its header begins
 * @param start where its contents begin
 * @param end where it claims to end, which may lie past the end of a file that is cut short
 */
public record Box(String type, long position, long start, long end) {
  private static final int MOST_BOXES = 1 << 16;

  /** Returns the boxes that follow one another in a range, up to the first that makes no sense. */
  public static List<Box> within(Input input, long from, long to) {
    List<Box> boxes = new ArrayList<>();
    long limit = Math.min(to, input.length());
    for (long at = from; at <= limit - 8 && boxes.size() < MOST_BOXES; ) {
      ByteBuffer head = ByteBuffer.allocate(16);
      input.read(at, head.array(), 0, 16);
      long stated = Integer.toUnsignedLong(head.getInt(0));
      int headLength = stated == 1 ? 16 : 8;
      long length = stated == 1 ? head.getLong(8) : stated;
      // A length of zero means all that is left.
      long end = stated == 0 ? to : at + length;
      if (end < at + headLength) {
        break;
      }
      boxes.add(new Box(new String(head.array(), 4, 4, ISO_8859_1), at, at + headLength, end));
      at = end;
    }
    return boxes;
  }

  public static Optional<Box> first(List<Box> boxes, String type) {
    return boxes.stream().filter(box -> box.is(type)).findFirst();
  }

  public boolean is(String wanted) {
    return type.equals(wanted);
  }

  public long length() {
    return end - start;
  }

  /** Returns the boxes inside this one, which begin after so many bytes of its own. */
  public List<Box> children(Input input, int skipped) {
    return within(input, start + skipped, end);
  }

  /** Returns the contents, or as many of their first bytes as are wanted. */
  public ByteBuffer contents(Input input, int most) {
    return ByteBuffer.wrap(input.bytes(start, (int) Math.min(most, length())));
  }
}
