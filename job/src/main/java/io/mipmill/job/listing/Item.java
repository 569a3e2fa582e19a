package io.mipmill.job.listing;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.mipmill.job.storage.Entry;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * One source as a listing knows it: a name and a place, but no image bytes.
 *
 * @param path the name that its outputs take
 * @param input the input that it was found in
 * @param file the file that holds it
 */
@DefaultSerializer(JavaSerializer.class) // A caller's session may use Kryo, which has no records.
public record Item(String path, String input, Entry file, Body body) implements Serializable {
  /** Opening, planning and writing an image cost about as much as decoding this many bytes. */
  private static final long FIXED_COST = 20_000;

  /** Returns this item under another name and with another body. */
  public Item as(String newPath, Body newBody) {
    return new Item(newPath, input, file, newBody);
  }

  /** Returns the last part of the path. */
  public String name() {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** Returns the URI of the file. */
  public String uri() {
    return file.location().toString();
  }

  /** Returns the length of the image; for a row of a table, it may be an estimate. */
  public long length() {
    if (body instanceof Body.Member member) {
      return member.span().length();
    }
    if (body instanceof Body.TableRow row) {
      return row.bytes();
    }
    return isWholeFile() ? file.length() : 0;
  }

  /** Returns where in its file the image lies: the byte of an archive, or the row of a table. */
  public long offset() {
    if (body instanceof Body.Member member) {
      if (member.within().isEmpty()) {
        return member.span().offset();
      }
      // The members of an inner archive stay together, since a task has to unpack it.
      Span inner = member.within().get(0);
      long place =
          member.within().size() > 1 ? member.within().get(1).offset() : member.span().offset();
      return inner.offset() + (inner.method() == 0 ? Math.min(place, inner.length() - 1) : 0);
    }
    return body instanceof Body.TableRow row ? row.index() : 0;
  }

  /** Returns an estimate of the work, in bytes. */
  public long cost() {
    return FIXED_COST + length();
  }

  /** Returns whether there is something to read. */
  public boolean isReadable() {
    return isWholeFile() || isPacked();
  }

  private boolean isWholeFile() {
    return body instanceof Body.WholeFile
        || body instanceof Body.Linked
        || body instanceof Body.Accompanied;
  }

  /** Returns whether its file is on another store than the local disk. */
  public boolean isRemote() {
    return !file.location().isLocal();
  }

  /** Returns whether it shares its file with other sources. */
  public boolean isPacked() {
    return body instanceof Body.Member || body instanceof Body.TableRow;
  }

  /** Returns whether outputs that were made from a file and stamp show this source as it is. */
  public boolean isVersion(String storedUri, Stamp stored) {
    if (body instanceof Body.TableRow) {
      // A row may move to another file. Release 1.0 stamped it with its file's version.
      return stored.equals(stamp()) || (storedUri.equals(uri()) && stored.equals(fileStamp()));
    }
    return storedUri.equals(uri()) && stored.equals(stamp());
  }

  /**
   * Returns whether release 1.0 gave this very source that stamp, because it overlooked some of its
   * companions.
   *
   * @param madeAt when it did so; a companion that is newer has changed since
   */
  public boolean isVersionWithoutCompanions(String storedUri, Stamp stored, long madeAt) {
    if (body instanceof Body.Accompanied loose) {
      return storedUri.equals(uri())
          && stored.equals(fileStamp())
          && loose.companions().values().stream()
              .allMatch(beside -> beside.stamp().modified() <= madeAt);
    }
    if (!(body instanceof Body.Member member)) {
      return false;
    }
    Map<String, Span> seen = new HashMap<>(member.companions());
    seen.keySet()
        .removeIf(suffix -> suffix.contains(".") && !stored.etag().contains(" " + suffix + ":"));
    String name = name();
    boolean ofSample = name.indexOf('.') != name.lastIndexOf('.');
    return ofSample
        && as(path, new Body.Member(member.span(), seen, member.gzipped(), member.within()))
            .isVersion(storedUri, stored);
  }

  private Stamp fileStamp() {
    return new Stamp(file.length(), file.modified(), file.etag());
  }

  /** Returns its version. A member or row has its own, which outlives a change to its file. */
  public Stamp stamp() {
    if (body instanceof Body.TableRow row) {
      return new Stamp(
          row.version().startsWith(Body.BY_CONTENT) ? row.bytes() : 0, 0, row.version());
    }
    if (body instanceof Body.Linked link) {
      return link.version().startsWith(Body.BY_COLUMN)
          ? new Stamp(0, 0, link.version())
          : new Stamp(file.length(), file.modified(), file.etag() + link.version());
    }
    if (body instanceof Body.Accompanied loose) {
      var etag = new StringBuilder(file.etag());
      new TreeMap<>(loose.companions())
          .forEach(
              (suffix, beside) ->
                  etag.append(
                      " "
                          + suffix
                          + ":"
                          + beside.stamp().length()
                          + ":"
                          + beside.stamp().modified()
                          + beside.stamp().etag()));
      return new Stamp(file.length(), file.modified(), etag.toString());
    }
    if (!(body instanceof Body.Member member)) {
      return fileStamp();
    }
    var etag = new StringBuilder("crc32:").append(Long.toHexString(member.span().crc()));
    new TreeMap<>(member.companions())
        .forEach((suffix, span) -> etag.append(' ' + suffix + ':' + Long.toHexString(span.crc())));
    return new Stamp(member.span().length(), 0, etag.toString());
  }
}
