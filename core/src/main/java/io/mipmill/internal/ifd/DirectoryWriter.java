package io.mipmill.internal.ifd;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.pixel.ImageException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Gathers the fields of a directory, and writes directories as TIFF, BigTIFF or an EXIF block. */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here is allocated whole.
public final class DirectoryWriter {
  /** The length of a classic header, after which {@link #toFile} puts the data. */
  public static final int HEADER_BYTES = 8;

  private static final int LONGEST_COPIED = 64 << 10;

  /** Fields can all point at the same bytes, and so make gigabytes of values from a small block. */
  private static final int MOST_COPIED = 1 << 20;

  private static final List<Integer> NESTED = List.of(TIFF.TAG_EXIF_IFD, TIFF.TAG_GPS_IFD);
  private static final List<Integer> POINTERS =
      List.of(TIFF.TAG_EXIF_IFD, TIFF.TAG_GPS_IFD, TIFF.TAG_INTEROP_IFD, TIFF.TAG_SUB_IFD);

  @SuppressWarnings("ArrayRecordComponent")
  private record Value(int type, int count, byte[] bytes) {}

  private final ByteOrder order;
  private final Map<Integer, Value> values = new TreeMap<>();
  private final Map<Integer, long[]> offsets = new TreeMap<>();
  private final Map<Integer, DirectoryWriter> children = new TreeMap<>();

  public DirectoryWriter(ByteOrder order) {
    this.order = order;
  }

  /** Starts with the short, readable fields of a page and of its EXIF and GPS directories. */
  public static DirectoryWriter copyOf(Directory page) {
    return copyOf(page, tag -> true, tag -> true);
  }

  /** The same, with only the wanted fields of the page, and of the directories nested in it. */
  public static DirectoryWriter copyOf(Directory page, IntPredicate outer, IntPredicate inner) {
    DirectoryWriter copy = shortFieldsOf(page, outer);
    for (int pointer : NESTED) {
      page.nested(pointer)
          .map(nested -> shortFieldsOf(nested, inner))
          .filter(child -> !child.isEmpty())
          .ifPresent(child -> copy.children.put(pointer, child));
    }
    return copy;
  }

  private static DirectoryWriter shortFieldsOf(Directory directory, IntPredicate wanted) {
    DirectoryWriter copy = new DirectoryWriter(directory.order());
    long left = MOST_COPIED;
    for (Directory.Field field : directory.fields()) {
      if (wanted.test(field.tag())
          && !POINTERS.contains(field.tag())
          && field.type() <= TIFF.TYPE_DOUBLE
          && field.count() <= Math.min(left, LONGEST_COPIED) / field.size()
          && directory.canRead(field.tag())) {
        byte[] bytes = directory.bytes(field);
        copy.values.put(field.tag(), new Value(field.type(), (int) field.count(), bytes));
        left -= bytes.length;
      }
    }
    return copy;
  }

  public ByteOrder order() {
    return order;
  }

  public boolean isEmpty() {
    return values.isEmpty() && offsets.isEmpty() && children.isEmpty();
  }

  /** Returns the copied directory that a field points to. */
  public Optional<DirectoryWriter> nested(int pointer) {
    return Optional.ofNullable(children.get(pointer));
  }

  public void putShorts(int tag, int... numbers) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * numbers.length).order(order);
    Arrays.stream(numbers).forEach(number -> bytes.putShort((short) number));
    values.put(tag, new Value(TIFF.TYPE_SHORT, numbers.length, bytes.array()));
  }

  public void putLongs(int tag, int... numbers) {
    values.put(tag, new Value(TIFF.TYPE_LONG, numbers.length, bytesOf(numbers)));
  }

  /** Takes each value as its numerator and then its denominator. */
  public void putRationals(int tag, int... parts) {
    values.put(tag, new Value(TIFF.TYPE_RATIONAL, parts.length / 2, bytesOf(parts)));
  }

  /** Puts positions or lengths in the file, which take 32 bits, or 64 in BigTIFF. */
  public void putOffsets(int tag, long... numbers) {
    offsets.put(tag, numbers.clone());
  }

  /** Leaves the field out if there are no bytes. */
  public void putBytes(int tag, int type, byte @Nullable [] bytes) {
    if (bytes != null) {
      values.put(tag, new Value(type, bytes.length, bytes));
    }
  }

  /** Leaves the field as it is if the text is empty. */
  public void putText(int tag, String text) {
    putBytes(tag, TIFF.TYPE_ASCII, text.isEmpty() ? null : (text + "\0").getBytes(UTF_8));
  }

  public void remove(int tag) {
    values.remove(tag);
  }

  private byte[] bytesOf(int[] numbers) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * numbers.length).order(order);
    bytes.asIntBuffer().put(numbers);
    return bytes.array();
  }

  /** Returns a classic structure with this one page: the header, the data, the directory. */
  public byte[] toFile(List<byte[]> data) {
    long start = even(HEADER_BYTES + data.stream().mapToLong(part -> part.length).sum());
    ByteBuffer file = begin(start + length(false), start, false);
    data.forEach(file::put);
    write(file.position((int) start), 0, false);
    return file.array();
  }

  /** Returns the header and then the pages, which share a byte order. Their data is to follow. */
  public static byte[] head(List<DirectoryWriter> pages, boolean big) {
    ByteBuffer file = pages.get(0).begin(headLength(pages, big), 2L * word(big), big);
    for (int i = 0; i < pages.size(); i++) {
      DirectoryWriter page = pages.get(i);
      page.write(file, i + 1 < pages.size() ? file.position() + page.length(big) : 0, big);
    }
    return file.array();
  }

  /** Returns the length of {@link #head}, which depends on the count of offsets but not on them. */
  public static long headLength(List<DirectoryWriter> pages, boolean big) {
    return 2L * word(big) + pages.stream().mapToLong(page -> page.length(big)).sum();
  }

  private ByteBuffer begin(long length, long first, boolean big) {
    if (length > Integer.MAX_VALUE - 8) {
      throw new ImageException(Reason.TOO_LARGE, "the TIFF would take more than 2 GiB");
    }
    ByteBuffer file = ByteBuffer.allocate((int) length).order(order);
    file.putShort(
        order == ByteOrder.BIG_ENDIAN
            ? TIFF.BYTE_ORDER_MARK_BIG_ENDIAN
            : TIFF.BYTE_ORDER_MARK_LITTLE_ENDIAN);
    file.putShort((short) (big ? TIFF.BIGTIFF_MAGIC : TIFF.TIFF_MAGIC));
    if (big) {
      file.putShort((short) Long.BYTES).putShort((short) 0);
    }
    return putWord(file, first, big);
  }

  /** Returns every field, given where the first nested directory will lie. */
  private Map<Integer, Value> fields(long nestedStart, boolean big) {
    Map<Integer, Value> fields = new TreeMap<>(values);
    offsets.forEach((tag, numbers) -> fields.put(tag, words(big, numbers)));
    long position = nestedStart;
    for (Map.Entry<Integer, DirectoryWriter> child : children.entrySet()) {
      fields.put(child.getKey(), words(big, position));
      position += child.getValue().length(big);
    }
    return fields;
  }

  private Value words(boolean big, long... numbers) {
    ByteBuffer bytes = ByteBuffer.allocate(word(big) * numbers.length).order(order);
    Arrays.stream(numbers).forEach(number -> putWord(bytes, number, big));
    return new Value(big ? TIFF.TYPE_LONG8 : TIFF.TYPE_LONG, numbers.length, bytes.array());
  }

  private long length(boolean big) {
    return ownLength(big) + children.values().stream().mapToLong(child -> child.length(big)).sum();
  }

  private long ownLength(boolean big) {
    Map<Integer, Value> fields = fields(0, big);
    return tableLength(fields.size(), big)
        + fields.values().stream().mapToLong(value -> lengthOutside(value, big)).sum();
  }

  private static int tableLength(int fields, boolean big) {
    return (big ? 8 : 2) + fields * (4 + 2 * word(big)) + word(big);
  }

  /** A value of up to one word stands in its entry. */
  private static int lengthOutside(Value value, boolean big) {
    return value.bytes.length > word(big) ? (int) even(value.bytes.length) : 0;
  }

  /** Writes the entries, their long values and the nested directories at the buffer's position. */
  private void write(ByteBuffer file, long next, boolean big) {
    Map<Integer, Value> fields = fields(file.position() + ownLength(big), big);
    int outside = file.position() + tableLength(fields.size(), big);
    if (big) {
      file.putLong(fields.size());
    } else {
      file.putShort((short) fields.size());
    }
    for (Map.Entry<Integer, Value> field : fields.entrySet()) {
      Value value = field.getValue();
      file.putShort(field.getKey().shortValue()).putShort((short) value.type);
      putWord(file, value.count, big);
      if (lengthOutside(value, big) == 0) {
        file.put(Arrays.copyOf(value.bytes, word(big)));
      } else {
        putWord(file, outside, big).put(outside, value.bytes);
        outside += lengthOutside(value, big);
      }
    }
    putWord(file, next, big).position(outside);
    children.values().forEach(child -> child.write(file, 0, big));
  }

  private static ByteBuffer putWord(ByteBuffer buffer, long number, boolean big) {
    if (!big && number >>> Integer.SIZE != 0) {
      throw new IllegalArgumentException("position " + number + " needs BigTIFF");
    }
    return big ? buffer.putLong(number) : buffer.putInt((int) number);
  }

  private static int word(boolean big) {
    return big ? Long.BYTES : Integer.BYTES;
  }

  private static long even(long number) {
    return number + number % 2;
  }
}
