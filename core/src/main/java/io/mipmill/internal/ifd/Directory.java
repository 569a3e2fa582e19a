package io.mipmill.internal.ifd;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.pixel.ImageException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One image file directory, of a TIFF file or an EXIF block. A value is read only when it is asked
 * for: an editor's private tags can be larger than the picture. Damage is thrown as {@link
 * ImageException}.
 */
public final class Directory {
  /** The bytes in a value of each field type. */
  private static final int[] SIZES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  private static final int MOST_FIELDS = 4096;
  private static final int LONGEST_VALUE = 32 << 20;

  /** Copies a range of the structure, or throws if it ends first. */
  public interface Ranges {
    byte[] bytes(long position, int count);
  }

  record Field(int tag, int type, long count, long position) {
    int size() {
      return SIZES[type];
    }
  }

  private record Structure(Ranges ranges, long length, ByteOrder order, boolean big) {}

  private final Structure structure;
  private final Map<Integer, Field> fields = new HashMap<>();
  private final long position;
  private final long next;

  /** Reads the directory that the header of a file points to. */
  public static Directory ofFile(Ranges ranges, long length) {
    return first(ranges, length, false);
  }

  /** Reads the first directory of an EXIF block, as far as the block reaches. */
  public static Directory ofBlock(byte[] block) {
    Ranges ranges =
        (position, count) -> {
          if (position < 0 || position > block.length - count) {
            throw damaged("a value lies outside its block");
          }
          return Arrays.copyOfRange(block, (int) position, (int) position + count);
        };
    return first(ranges, block.length, true);
  }

  private static Directory first(Ranges ranges, long length, boolean lenient) {
    ByteBuffer head = ByteBuffer.wrap(ranges.bytes(0, 8));
    ByteOrder order = head.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    boolean big = head.order(order).getShort(2) == TIFF.BIGTIFF_MAGIC;
    long position =
        big
            ? ByteBuffer.wrap(ranges.bytes(8, 8)).order(order).getLong()
            : Integer.toUnsignedLong(head.getInt(4));
    return new Directory(new Structure(ranges, length, order, big), position, lenient);
  }

  /** A lenient directory may be empty or cut short, as metadata often is. */
  private Directory(Structure structure, long position, boolean lenient) {
    this.structure = structure;
    this.position = position;
    int word = structure.big ? 8 : 4;
    int countSize = structure.big ? 8 : 2;
    int entrySize = 4 + 2 * word;
    long start = position + countSize;
    long stated = unsigned(buffer(position, countSize), countSize);
    long count = lenient ? Math.min(stated, (structure.length - start) / entrySize) : stated;
    if (count < (lenient ? 0 : 1) || count > MOST_FIELDS || position < 2L * word) {
      throw damaged("a directory claims " + stated + " fields");
    }
    ByteBuffer entries = buffer(start, (int) count * entrySize);
    while (entries.hasRemaining()) {
      int tag = entries.getChar();
      int type = entries.getChar();
      long values = unsigned(entries, word);
      long inline = start + entries.position();
      long offset = unsigned(entries, word);
      int size = type < SIZES.length ? SIZES[type] : 0;
      if (size > 0 && values > 0) {
        fields.putIfAbsent(
            tag, new Field(tag, type, values, values <= word / size ? inline : offset));
      }
    }
    long end = start + entries.limit();
    this.next = end + word <= structure.length ? unsigned(buffer(end, word), word) : 0;
  }

  private static ImageException damaged(String cause) {
    return new ImageException(Reason.CORRUPT, "damaged TIFF: " + cause);
  }

  /** Reads another page of the same file. */
  public Directory at(long position) {
    return new Directory(structure, position, false);
  }

  /** Reads the directory of metadata that a field points to, unless it is absent or damaged. */
  public Optional<Directory> nested(int pointer) {
    try {
      return Arrays.stream(numbers(pointer, 1))
          .mapToObj(at -> new Directory(structure, at, true))
          .findFirst();
    } catch (ImageException e) {
      return Optional.empty();
    }
  }

  public long position() {
    return position;
  }

  /** Returns the position of the next directory, or 0. */
  public long next() {
    return next;
  }

  public ByteOrder order() {
    return structure.order;
  }

  public int fieldCount() {
    return fields.size();
  }

  Collection<Field> fields() {
    return fields.values();
  }

  public boolean has(int tag) {
    return fields.containsKey(tag);
  }

  /** Whether a field is present and its values lie inside the file. */
  public boolean canRead(int tag) {
    Field field = fields.get(tag);
    return field != null
        && field.position >= 0
        && field.count <= Math.min(LONGEST_VALUE, structure.length - field.position) / field.size();
  }

  /** Returns the first value of a field, capped at the largest int. */
  public int integer(int tag, int absent) {
    long[] values = numbers(tag, 1);
    if (values.length == 0) {
      return absent;
    }
    return values[0] < 0 ? Integer.MAX_VALUE : (int) Math.min(values[0], Integer.MAX_VALUE);
  }

  /** Returns up to {@code most} unsigned values of a field: none if it is absent. */
  public long[] numbers(int tag, long most) {
    Field field = fields.get(tag);
    if (field == null) {
      return new long[0];
    }
    ByteBuffer values = values(field, Math.min(most, field.count));
    long[] numbers = new long[values.limit() / field.size()];
    Arrays.setAll(numbers, unused -> unsigned(values, field.size()));
    return numbers;
  }

  /** Returns up to {@code most} values of any numeric type: none if they cannot be read. */
  public double[] reals(int tag, int most) {
    Field field = fields.get(tag);
    if (field == null || !canRead(tag)) {
      return new double[0];
    }
    ByteBuffer values = values(field, Math.min(most, field.count));
    double[] reals = new double[values.limit() / field.size()];
    Arrays.setAll(reals, unused -> real(values, field));
    return reals;
  }

  private static double real(ByteBuffer values, Field field) {
    return switch (field.type) {
      case TIFF.TYPE_SBYTE -> values.get();
      case TIFF.TYPE_SSHORT -> values.getShort();
      case TIFF.TYPE_SLONG -> values.getInt();
      case TIFF.TYPE_RATIONAL -> unsigned(values, 4) / (double) unsigned(values, 4);
      case TIFF.TYPE_SRATIONAL -> values.getInt() / (double) values.getInt();
      case TIFF.TYPE_FLOAT -> values.getFloat();
      case TIFF.TYPE_DOUBLE -> values.getDouble();
      default -> (double) unsigned(values, field.size());
    };
  }

  /** Returns the strings of a text field, less the blank ones: none if it cannot be read. */
  public List<String> texts(int tag) {
    Field field = fields.get(tag);
    if (field == null || field.type != TIFF.TYPE_ASCII || !canRead(tag)) {
      return List.of();
    }
    return Arrays.stream(new String(bytes(field), UTF_8).split("\0"))
        .map(String::strip)
        .filter(text -> !text.isEmpty())
        .toList();
  }

  public byte @Nullable [] bytes(int tag) {
    Field field = fields.get(tag);
    return field == null ? null : bytes(field);
  }

  byte[] bytes(Field field) {
    return values(field, field.count).array();
  }

  private ByteBuffer values(Field field, long count) {
    if (count > LONGEST_VALUE / field.size()) {
      throw damaged("tag " + field.tag + " claims " + count + " values");
    }
    return buffer(field.position, (int) count * field.size());
  }

  private ByteBuffer buffer(long position, int length) {
    return ByteBuffer.wrap(structure.ranges.bytes(position, length)).order(structure.order);
  }

  private static long unsigned(ByteBuffer buffer, int size) {
    return switch (size) {
      case 1 -> buffer.get() & 0xff;
      case 2 -> buffer.getChar();
      case 4 -> Integer.toUnsignedLong(buffer.getInt());
      default -> buffer.getLong();
    };
  }
}
