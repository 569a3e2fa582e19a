package io.mipmill.internal.codec.heif;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.DecodeContext;
import io.mipmill.internal.codec.Decoder;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.natives.NativeCode;
import io.mipmill.internal.pixel.ImageException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Loads the system's libheif, and reads HEIC and AVIF through it. */
public final class Heif {
  private Heif() {}

  public static Decoder open(Format format, Input input, DecodeContext context) {
    if (!NativeCode.isAllowed() || Installed.LIBRARY == null) {
      throw new ImageException(
          Reason.UNSUPPORTED,
          format
              + " is read through libheif 1.12 or later, which is not loaded; install the package"
              + " libheif1 on every Linux executor, and leave mipmill.natives unset");
    }
    return Faults.parsing(format, () -> new HeifDecoder(format, input, context));
  }

  /** Returns the library, if it is there and has an encoder for AV1. */
  static Optional<LibHeifWriting> writing() {
    return NativeCode.isAllowed() && Installed.LIBRARY != null
        ? Optional.of(Writing.LIBRARY)
            .filter(heif -> heif.heif_have_encoder_for_format(LibHeifWriting.COMPRESSION_AV1) != 0)
        : Optional.empty();
  }

  private static final class Writing {
    static final LibHeifWriting LIBRARY = NativeCode.open(LibHeif.SONAME, LibHeifWriting.class);
  }

  private static final class Installed {
    static final @Nullable LibHeif LIBRARY = load();

    private static @Nullable LibHeif load() {
      try {
        return LibHeif.load();
      } catch (LinkageError absentOrOld) {
        return null;
      }
    }
  }
}
