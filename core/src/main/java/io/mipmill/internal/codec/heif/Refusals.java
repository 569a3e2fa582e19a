package io.mipmill.internal.codec.heif;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Box;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.codec.Input;
import io.mipmill.internal.pixel.ImageException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gives each of libheif's errors its reason. It calls a file invalid whenever it is too new. */
record Refusals(Format format, Input input) {
  /** Kinds of picture that libheif 1.12 does not read, with the release that first does. */
  private static final Map<String, String> NEWER_ITEMS =
      Map.of(
          "unci", "1.16", "jpeg", "1.17", "j2k1", "1.17", "mski", "1.17", "vvc1", "1.18", "avc1",
          "1.19");

  ImageException of(HeifError error, @Nullable Items items) {
    List<Box> boxes = Box.within(input, 0, input.length());
    if (error.subcode == HeifError.END_OF_DATA || isCutOff(boxes)) {
      return Faults.truncated(format, input);
    }
    String cause = String.valueOf(error.getMessage());
    String version = error.version;
    if (items == null && Box.first(boxes, "mini").isPresent()) {
      return needs("has the short form of header", "1.19.4", version);
    }
    if (items == null && Box.first(boxes, "moov").isPresent()) {
      return Faults.unsupported(format, "a sequence and no still picture");
    }
    for (int id : items == null ? List.<Integer>of() : items.lineage()) {
      String type = Objects.requireNonNull(items).item(id).map(Items.Item::type).orElse("");
      if (NEWER_ITEMS.containsKey(type)) {
        return needs("holds a picture of type " + type, NEWER_ITEMS.get(type), version);
      }
    }
    if (error.subcode == HeifError.UNSUPPORTED_CODEC
        || error.code == HeifError.PLUGIN_LOADING_ERROR) {
      String plugin = format == Format.AVIF ? "dav1d" : "libde265";
      return new ImageException(
          Reason.UNSUPPORTED,
          "libheif1 has no decoder for this %s (%s); install the package libheif-plugin-%s"
              .formatted(format, cause, plugin));
    }
    boolean tooOld = items != null && items.hasToneMap() && version.matches("1\\.1[0-7]\\..*");
    return switch (error.code) {
      case HeifError.UNSUPPORTED_FILETYPE, HeifError.UNSUPPORTED_FEATURE ->
          new ImageException(
              Reason.UNSUPPORTED,
              "libheif %s cannot read this %s (%s); a newer one may"
                  .formatted(version, format, cause));
      case HeifError.MEMORY_ERROR ->
          new ImageException(Reason.TOO_LARGE, "libheif refuses this " + format + ": " + cause);
      default ->
          tooOld && !cause.startsWith("Decoder plugin")
              ? needs("has a gain map and was refused (" + cause + ")", "1.18", version)
              : Faults.corrupt(format, cause);
    };
  }

  private ImageException needs(String feature, String release, String version) {
    return new ImageException(
        Reason.UNSUPPORTED,
        "this %s %s; it needs libheif %s or newer, built to read that, and %s is installed"
            .formatted(format, feature, release, version));
  }

  /** Whether the last box reaches past the end of the file, or too little follows it to be one. */
  private boolean isCutOff(List<Box> boxes) {
    long left = input.length() - (boxes.isEmpty() ? 0 : boxes.get(boxes.size() - 1).end());
    return left != 0 && left < 16;
  }
}
