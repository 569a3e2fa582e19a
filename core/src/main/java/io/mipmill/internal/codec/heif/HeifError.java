package io.mipmill.internal.codec.heif;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** An error of libheif, in its own codes. */
final class HeifError extends RuntimeException {
  static final int INVALID_INPUT = 2;
  static final int UNSUPPORTED_FILETYPE = 3;
  static final int UNSUPPORTED_FEATURE = 4;
  static final int MEMORY_ERROR = 6;
  static final int PLUGIN_LOADING_ERROR = 11;

  // Subcodes.
  static final int END_OF_DATA = 100;
  static final int UNSUPPORTED_CODEC = 3000;

  private static final int LONGEST_MESSAGE = 1000;
  private static final long serialVersionUID = 1L;

  final int code;
  final int subcode;

  /** The release of libheif. */
  final String version;

  HeifError(int code, int subcode, String message, String version) {
    super(message.substring(0, Math.min(LONGEST_MESSAGE, message.length())).strip());
    this.code = code;
    this.subcode = subcode;
    this.version = version;
  }

  static HeifError read(DataInput in) throws IOException {
    return new HeifError(in.readInt(), in.readInt(), in.readUTF(), in.readUTF());
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(code);
    out.writeInt(subcode);
    out.writeUTF(String.valueOf(getMessage()));
    out.writeUTF(version);
  }
}
