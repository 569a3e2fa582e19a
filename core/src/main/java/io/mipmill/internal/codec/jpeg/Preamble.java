package io.mipmill.internal.codec.jpeg;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Input;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * Everything before a JPEG's coded data.
 *
 * @param segments those that decoding needs, the first scan header last. A decoder gets only these,
 *     so that an untidy file looks to it like a tidy one
 * @param dataStart where the data of the first scan begins
 */
record Preamble(
    JpegFrame frame,
    ColorModel model,
    Attachments attachments,
    List<Segment> segments,
    long dataStart) {
  private static final byte[] JFIF = "JFIF\0".getBytes(ISO_8859_1);
  private static final byte[] ADOBE = "Adobe".getBytes(ISO_8859_1);
  private static final int ADOBE_TRANSFORM = 11;

  /** Real files have a dozen at most. */
  private static final int MOST_SEGMENTS = 256;

  @SuppressWarnings("ArrayRecordComponent")
  record Segment(int marker, byte[] payload) {}

  static Preamble read(Input input) {
    Markers markers = new Markers(input, 2);
    Attachments attachments = new Attachments();
    List<Segment> segments = new ArrayList<>();
    JpegFrame frame = null;
    boolean jfif = false;
    int adobeTransform = ColorModel.NO_ADOBE_SEGMENT;
    while (segments.size() < MOST_SEGMENTS) {
      int marker = markers.next();
      switch (marker) {
        case Markers.END_OF_FILE -> throw Faults.truncated(Format.JPEG, input);
        case Markers.EOI -> throw Faults.corrupt(Format.JPEG, "it has no picture");
        case Markers.APP0 -> jfif |= markers.startsWith(JFIF);
        case Markers.APP14 -> {
          if (markers.startsWith(ADOBE) && markers.payloadLength() > ADOBE_TRANSFORM) {
            adobeTransform = markers.payload()[ADOBE_TRANSFORM] & 0xFF;
          }
        }
        case Markers.DQT, Markers.DHT, Markers.DAC, Markers.DRI ->
            segments.add(new Segment(marker, markers.payload()));
        case Markers.SOS -> {
          if (frame == null) {
            throw Faults.corrupt(Format.JPEG, "it has no frame header");
          }
          segments.add(new Segment(marker, markers.payload()));
          ColorModel model = ColorModel.of(frame, jfif, adobeTransform);
          return new Preamble(frame, model, attachments, segments, markers.position());
        }
        default -> {
          if ((marker & 0xF0) != Markers.SOF_BASELINE) {
            attachments.collect(marker, markers);
          } else if (frame == null) {
            byte[] header = withHeight(markers.payload(), input, markers.position());
            frame = JpegFrame.parse(marker, header);
            segments.add(new Segment(marker, header));
          } else {
            throw Faults.corrupt(Format.JPEG, "it has two frame headers");
          }
        }
      }
    }
    throw Faults.corrupt(Format.JPEG, "its header has too many tables");
  }

  /** A scanner may leave the height at 0, and state it in a marker after the first scan. */
  private static byte[] withHeight(byte[] frameHeader, Input input, long next) {
    if (frameHeader.length < 3 || frameHeader[1] != 0 || frameHeader[2] != 0) {
      return frameHeader;
    }
    Markers markers = new Markers(input, next);
    for (int marker = markers.next(); marker != Markers.EOI; marker = markers.next()) {
      if (marker == Markers.END_OF_FILE) {
        throw Faults.truncated(Format.JPEG, input);
      }
      if (marker == Markers.DNL && markers.payloadLength() == 2) {
        System.arraycopy(markers.payload(), 0, frameHeader, 1, 2);
        break;
      }
    }
    return frameHeader;
  }

  byte[] firstScan() {
    return segments.get(segments.size() - 1).payload();
  }

  /** Whether no row can be had until the whole file is decoded. */
  boolean hasSeveralScans() {
    byte[] scan = firstScan();
    return frame.progressive() || (scan.length > 0 && scan[0] < frame.components().size());
  }

  /** Returns the start of a file that goes on with the source from {@link #dataStart}. */
  byte[] tidied() {
    ByteArrayOutputStream out = new ByteArrayOutputStream(1024);
    out.write(0xFF);
    out.write(Markers.SOI);
    for (Segment segment : segments) {
      Attachments.write(out, segment.marker(), new byte[0], segment.payload());
    }
    return out.toByteArray();
  }
}
