package io.mipmill.internal.codec.jpeg;

import io.mipmill.internal.codec.Input;
import java.util.Arrays;

/** Walks from marker to marker as libjpeg does, passing over coded data and stray bytes. */
final class Markers {
  static final int END_OF_FILE = -1;
  static final int SOF_BASELINE = 0xC0;
  static final int DHT = 0xC4;
  static final int DAC = 0xCC;
  static final int RST0 = 0xD0;
  static final int SOI = 0xD8;
  static final int EOI = 0xD9;
  static final int SOS = 0xDA;
  static final int DQT = 0xDB;
  static final int DNL = 0xDC;
  static final int DRI = 0xDD;
  static final int APP0 = 0xE0;
  static final int APP1 = 0xE1;
  static final int APP2 = 0xE2;
  static final int APP13 = 0xED;
  static final int APP14 = 0xEE;

  private static final int WINDOW = 1 << 16;

  private final Input input;
  private final byte[] window;
  private long windowStart;
  private int windowLength;
  private long payloadStart;
  private long position;

  Markers(Input input, long start) {
    byte[] whole = input.array();
    this.input = input;
    this.window = whole != null ? whole : new byte[WINDOW];
    this.windowLength = whole != null ? whole.length : 0;
    this.position = start;
  }

  /** Moves past the next marker and its segment; one that is cut off counts as the end of file. */
  int next() {
    int marker;
    do {
      skipPastFill();
      do {
        marker = read();
      } while (marker == 0xFF);
    } while (marker != END_OF_FILE && (marker < SOF_BASELINE || (marker & ~7) == RST0));
    if (marker == END_OF_FILE || marker == SOI || marker == EOI) {
      return marker;
    }
    int length = read() << 8 | read();
    payloadStart = position;
    position += Math.max(0, length - 2);
    return length < 0 || position > input.length() ? END_OF_FILE : marker;
  }

  /** Returns the current segment without its marker and length. */
  byte[] payload() {
    return payload(0);
  }

  byte[] payload(int skipped) {
    return input.bytes(payloadStart + skipped, payloadLength() - skipped);
  }

  int payloadLength() {
    return (int) (position - payloadStart);
  }

  boolean startsWith(byte[] signature) {
    return payloadLength() >= signature.length
        && Arrays.equals(signature, input.bytes(payloadStart, signature.length));
  }

  /** Returns where the current segment ends. */
  long position() {
    return position;
  }

  private void skipPastFill() {
    while (load()) {
      int at = (int) (position - windowStart);
      while (at < windowLength && window[at] != (byte) 0xFF) {
        at++;
      }
      position = windowStart + at;
      if (at < windowLength) {
        return;
      }
    }
  }

  private int read() {
    return load() ? window[(int) (position++ - windowStart)] & 0xFF : END_OF_FILE;
  }

  private boolean load() {
    if (position >= input.length()) {
      return false;
    }
    if (position >= windowStart + windowLength) {
      windowStart = position;
      windowLength = input.read(position, window, 0, window.length);
    }
    return true;
  }
}
