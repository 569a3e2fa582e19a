package io.mipmill.internal.codec.jpeg;

import java.util.List;

/** What a JPEG's components hold. The constants stand in the order of libjpeg's, from 1. */
enum ColorModel {
  GRAY,
  RGB,
  YCBCR,
  CMYK,
  YCCK;

  static final int NO_ADOBE_SEGMENT = -1;

  /** JPEG itself does not say; these are libjpeg's rules. */
  static ColorModel of(JpegFrame frame, boolean jfif, int adobeTransform) {
    List<Integer> ids = frame.components().stream().map(JpegFrame.Component::id).toList();
    if (ids.size() != 3) {
      return ids.size() == 1 ? GRAY : adobeTransform > 0 ? YCCK : CMYK;
    }
    boolean rgb =
        adobeTransform == NO_ADOBE_SEGMENT
            ? ids.equals(List.of((int) 'R', (int) 'G', (int) 'B'))
            : adobeTransform == 0;
    return rgb && !jfif ? RGB : YCBCR;
  }

  /** Returns the model of the decoded rows. */
  ColorModel decoded() {
    return switch (this) {
      case YCBCR -> RGB;
      case YCCK -> CMYK;
      default -> this;
    };
  }

  @SuppressWarnings("EnumOrdinal") // The order is documented above.
  int libjpegCode() {
    return ordinal() + 1;
  }
}
