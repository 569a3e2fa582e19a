package io.mipmill.internal.codec.jpeg;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.pixel.ImageException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Checks the scans of a file for what libjpeg would let pass. */
final class JpegScans {
  /** Encoders write about ten. Each costs a pass over the picture, however few bytes it has. */
  private static final int MOST = 100;

  /** So many zeros in place of the end marker are space that a copy reserved and never filled. */
  private static final int UNWRITTEN_BYTES = 256;

  private static final int LAST_COEFFICIENT = 63;
  private static final long ALL_COEFFICIENTS = -1L;

  private final JpegFrame frame;

  /** By component id, a bit for each coefficient that has arrived at full precision. */
  private final Map<Integer, Long> finished = new HashMap<>();

  private JpegScans(JpegFrame frame) {
    this.frame = frame;
  }

  /**
   * Throws if there are too many scans, or if some are missing or were never written in full.
   * Returns whether they hold every coefficient whole; libjpeg guesses at those that they do not.
   */
  static boolean check(Input input, Preamble preamble) {
    if (endsInZeros(input) && !hasEndMarker(input, preamble)) {
      throw new ImageException(
          Reason.TRUNCATED, "the JPEG file turns into zeros before its picture ends");
    }
    return !preamble.hasSeveralScans() || checkSeveral(input, preamble);
  }

  private static boolean endsInZeros(Input input) {
    long start = input.length() - UNWRITTEN_BYTES;
    return start > 0
        && Arrays.equals(input.bytes(start, UNWRITTEN_BYTES), new byte[UNWRITTEN_BYTES]);
  }

  private static boolean hasEndMarker(Input input, Preamble preamble) {
    Markers markers = new Markers(input, preamble.dataStart());
    int marker = markers.next();
    while (marker != Markers.EOI && marker != Markers.END_OF_FILE) {
      marker = markers.next();
    }
    return marker == Markers.EOI;
  }

  private static boolean checkSeveral(Input input, Preamble preamble) {
    JpegScans scans = new JpegScans(preamble.frame());
    scans.add(preamble.firstScan());
    Markers markers = new Markers(input, preamble.dataStart());
    int count = 1;
    for (int marker = markers.next(); marker != Markers.EOI; marker = markers.next()) {
      if (marker == Markers.END_OF_FILE) {
        if (scans.isComplete()) {
          return true;
        }
        throw Faults.truncated(Format.JPEG, input);
      }
      if (marker == Markers.SOS) {
        scans.add(markers.payload());
        if (++count > MOST) {
          throw Faults.unsupported(Format.JPEG, "more than " + MOST + " scans");
        }
      }
    }
    if (!scans.frame.components().stream()
        .allMatch(each -> scans.finished.containsKey(each.id()))) {
      throw Faults.corrupt(Format.JPEG, "a colour component has no scan");
    }
    return scans.isComplete();
  }

  private void add(byte[] header) {
    int end = header.length - 3;
    if (end < 3) {
      throw Faults.corrupt(Format.JPEG, "a scan header is too short");
    }
    long band = ALL_COEFFICIENTS;
    if (frame.progressive()) {
      boolean lastBit = (header[end + 2] & 15) == 0;
      band = lastBit ? (band << header[end]) & (band >>> (LAST_COEFFICIENT - header[end + 1])) : 0;
    }
    for (int at = 1; at < end; at += 2) {
      finished.merge(header[at] & 0xFF, band, (a, b) -> a | b);
    }
  }

  private boolean isComplete() {
    return frame.components().stream()
        .allMatch(component -> finished.getOrDefault(component.id(), 0L) == ALL_COEFFICIENTS);
  }
}
