package io.mipmill.internal.codec.heif;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mipmill.internal.codec.Encoding;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The HEIF container around the streams of an {@link AomEncoder}. */
final class AvifFile {
  private static final int PRIMARY = 1;
  private static final int ESSENTIAL = 0x80;
  private static final int TEMPORAL_DELIMITER_BYTES = 2;
  private static final String ALPHA_TYPE = "urn:mpeg:mpegB:cicp:systems:auxiliary:alpha\0";

  /** The version and flags of a full box, when all are 0. */
  private static final byte[] FULL = new byte[4];

  private final AvifPlanes planes;
  private final List<byte[]> payloads = new ArrayList<>();
  private final List<byte[]> entries = new ArrayList<>();
  private final List<byte[]> references = new ArrayList<>();
  private final List<byte[]> properties = new ArrayList<>();
  private final List<byte[]> associations = new ArrayList<>();

  private AvifFile(AvifPlanes planes) {
    this.planes = planes;
  }

  static byte[] of(AvifPlanes planes, Encoding encoding, AomEncoder encoder) {
    AvifFile file = new AvifFile(planes);
    List<byte[]> color = new ArrayList<>();
    byte[] codePoints = shorts(planes.primaries(), planes.transfer(), planes.matrix());
    color.add(box("colr", text("nclx"), codePoints, bytes(0x80)));
    if (encoding.profile() != null) {
      color.add(box("colr", text("prof"), encoding.profile()));
    }
    file.addImage(encoder.code(false), planes.hasColor(), color);
    if (planes.hasTransparency()) {
      file.addImage(encoder.code(true), false, List.of(box("auxC", FULL, text(ALPHA_TYPE))));
      file.referToPrimary("auxl");
    }
    byte[] exif = encoding.metadata().exif();
    if (exif != null) {
      file.addItem("Exif\0", join(ints(0), exif));
      file.referToPrimary("cdsc");
    }
    byte[] xmp = encoding.metadata().xmp();
    if (xmp != null) {
      file.addItem("mime\0application/rdf+xml\0", xmp);
      file.referToPrimary("cdsc");
    }
    int payloadStart = file.head(0).length + 2 * Integer.BYTES;
    return join(file.head(payloadStart), box("mdat", join(file.payloads)));
  }

  private void addImage(byte[] stream, boolean color, List<byte[]> more) {
    byte[] data = Arrays.copyOfRange(stream, TEMPORAL_DELIMITER_BYTES, stream.length);
    addItem("av01\0", data);
    // A still's sequence header follows its type and length: profile, two flags, and level.
    int profile = (data[2] & 0xff) >> 5;
    int level = (data[2] & 0x07) << 2 | (data[3] & 0xff) >> 6;
    int form = 0x40 | (color ? 0 : 0x10) | (profile == 0 ? 0x0c : 0);
    int bits = planes.bits();
    int first = properties.size() + 1;
    properties.add(box("av1C", bytes(0x81, profile << 5 | level, form, 0)));
    properties.add(box("ispe", FULL, ints(planes.shape().width(), planes.shape().height())));
    properties.add(box("pixi", FULL, color ? bytes(3, bits, bits, bits) : bytes(1, bits)));
    properties.addAll(more);
    int[] indices = new int[properties.size() + 1 - first];
    Arrays.setAll(indices, i -> (first + i) | (i == 0 ? ESSENTIAL : 0));
    associations.add(join(shorts(payloads.size()), bytes(indices.length), bytes(indices)));
  }

  /** Takes the item's type followed by its empty name, and a content type if it has one. */
  private void addItem(String typeAndName, byte[] payload) {
    payloads.add(payload);
    entries.add(box("infe", bytes(2, 0, 0, 0), shorts(payloads.size(), 0), text(typeAndName)));
  }

  private void referToPrimary(String type) {
    references.add(box(type, shorts(payloads.size(), 1, PRIMARY)));
  }

  private byte[] head(int payloadStart) {
    List<byte[]> locations = new ArrayList<>();
    int offset = payloadStart;
    for (byte[] payload : payloads) {
      locations.add(join(shorts(locations.size() + 1, 0, 1), ints(offset, payload.length)));
      offset += payload.length;
    }
    return join(
        box("ftyp", text("avif"), ints(0), text("avifmif1miaf")),
        box(
            "meta",
            FULL,
            box("hdlr", FULL, ints(0), text("pict"), new byte[13]),
            box("pitm", FULL, shorts(PRIMARY)),
            box("iloc", FULL, bytes(0x44, 0), shorts(locations.size()), join(locations)),
            box("iinf", FULL, shorts(entries.size()), join(entries)),
            references.isEmpty() ? new byte[0] : box("iref", FULL, join(references)),
            box(
                "iprp",
                box("ipco", join(properties)),
                box("ipma", FULL, ints(associations.size()), join(associations)))));
  }

  private static byte[] box(String type, byte[]... parts) {
    byte[] content = join(parts);
    return join(ints(2 * Integer.BYTES + content.length), text(type), content);
  }

  private static byte[] join(List<byte[]> parts) {
    return join(parts.toArray(byte[][]::new));
  }

  private static byte[] join(byte[]... parts) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    Stream.of(parts).forEach(joined::writeBytes);
    return joined.toByteArray();
  }

  private static byte[] text(String text) {
    return text.getBytes(ISO_8859_1);
  }

  private static byte[] bytes(int... values) {
    ByteBuffer out = ByteBuffer.allocate(values.length);
    Arrays.stream(values).forEach(value -> out.put((byte) value));
    return out.array();
  }

  private static byte[] shorts(int... values) {
    ByteBuffer out = ByteBuffer.allocate(Short.BYTES * values.length);
    Arrays.stream(values).forEach(value -> out.putShort((short) value));
    return out.array();
  }

  private static byte[] ints(int... values) {
    ByteBuffer out = ByteBuffer.allocate(Integer.BYTES * values.length);
    Arrays.stream(values).forEach(out::putInt);
    return out.array();
  }
}
