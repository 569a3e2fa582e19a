package io.mipmill.internal.metadata;

import static com.adobe.internal.xmp.XMPConst.NS_CAMERARAW;
import static com.adobe.internal.xmp.XMPConst.NS_DC;
import static com.adobe.internal.xmp.XMPConst.NS_EXIF;
import static com.adobe.internal.xmp.XMPConst.NS_PHOTOSHOP;
import static com.adobe.internal.xmp.XMPConst.NS_TIFF;
import static com.adobe.internal.xmp.XMPConst.NS_XMP;
import static com.adobe.internal.xmp.XMPConst.NS_XMP_NOTE;
import static com.adobe.internal.xmp.XMPConst.X_DEFAULT;

import com.adobe.internal.xmp.XMPException;
import com.adobe.internal.xmp.XMPMeta;
import com.adobe.internal.xmp.XMPMetaFactory;
import com.adobe.internal.xmp.XMPSchemaRegistry;
import com.adobe.internal.xmp.XMPUtils;
import com.adobe.internal.xmp.options.PropertyOptions;
import com.adobe.internal.xmp.options.SerializeOptions;
import com.adobe.internal.xmp.properties.XMPProperty;
import com.adobe.internal.xmp.properties.XMPPropertyInfo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An XMP packet. Its parser refuses document types, and with them external entities. */
@SuppressWarnings("ArrayRecordComponent")
record Xmp(byte[] packet, Credit credit) {
  /** What describes the source's pixels, or data that is not carried on. */
  private static final Map<String, List<String>> STALE =
      Map.of(
          NS_TIFF, List.of("Orientation", "ImageWidth", "ImageLength"),
          NS_EXIF, List.of("ColorSpace", "SubjectArea", "SubjectLocation"),
          NS_PHOTOSHOP, List.of("ICCProfile", "ColorMode"),
          NS_XMP, List.of("Thumbnails"),
          NS_XMP_NOTE, List.of("HasExtendedXMP"));

  /** Edits that a viewer would apply again, and pointers to gain maps and clips after the image. */
  private static final List<String> STALE_SCHEMAS =
      List.of(
          NS_CAMERARAW,
          "http://ns.adobe.com/hdr-gain-map/1.0/",
          "http://ns.apple.com/HDRGainMap/1.0/",
          "http://ns.google.com/photos/1.0/container/",
          "http://ns.google.com/photos/dd/1.0/device/");

  /** The names by which makers, each in a schema of its own, announce a clip after the image. */
  private static final Pattern CLIP =
      Pattern.compile(
          "[^:]+:(MotionPhoto|MicroVideo|OLivePhoto|VMotionPhoto)\\w*|OpCamera:VideoLength");

  /**
   * Returns a source's packet as it holds for a resized picture. The parser enters every namespace
   * in a global registry; it is put back each time, or one file's prefixes would rename the next's.
   */
  static synchronized Xmp resized(byte[] packet, int width, int height) throws XMPException {
    int length = packet.length;
    while (length > 0 && packet[length - 1] == 0) {
      length--;
    }
    XMPSchemaRegistry registry = XMPMetaFactory.getSchemaRegistry();
    Map<?, ?> known = registry.getNamespaces();
    try {
      XMPMeta properties = XMPMetaFactory.parseFromBuffer(Arrays.copyOf(packet, length));
      refresh(properties, width, height);
      return new Xmp(serialize(properties), creditOf(properties));
    } finally {
      for (Object namespace : registry.getNamespaces().keySet()) {
        if (!known.containsKey(namespace)) {
          registry.deleteNamespace((String) namespace);
        }
      }
    }
  }

  static byte[] packetOf(Credit credit) throws XMPException {
    XMPMeta properties = XMPMetaFactory.create();
    for (String creator : credit.creators()) {
      properties.appendArrayItem(
          NS_DC, "creator", new PropertyOptions().setArrayOrdered(true), creator, null);
    }
    if (!credit.rights().isEmpty()) {
      properties.setLocalizedText(NS_DC, "rights", null, X_DEFAULT, credit.rights());
    }
    return serialize(properties);
  }

  private static Credit creditOf(XMPMeta properties) throws XMPException {
    List<String> creators = new ArrayList<>();
    for (int item = 1; item <= properties.countArrayItems(NS_DC, "creator"); item++) {
      creators.add(text(properties.getArrayItem(NS_DC, "creator", item)));
    }
    creators.removeIf(String::isEmpty);
    return new Credit(
        creators, text(properties.getLocalizedText(NS_DC, "rights", null, X_DEFAULT)));
  }

  private static String text(@Nullable XMPProperty property) {
    return property == null || property.getValue() == null ? "" : property.getValue().strip();
  }

  private static void refresh(XMPMeta properties, int width, int height) throws XMPException {
    STALE.forEach(
        (schema, names) -> names.forEach(name -> properties.deleteProperty(schema, name)));
    for (String schema : STALE_SCHEMAS) {
      XMPUtils.removeProperties(properties, schema, null, true, false);
    }
    List<XMPPropertyInfo> clips = new ArrayList<>();
    for (Iterator<?> all = properties.iterator(); all.hasNext(); ) {
      if (all.next() instanceof XMPPropertyInfo property
          && property.getPath() != null
          && CLIP.matcher(property.getPath()).matches()) {
        clips.add(property);
      }
    }
    clips.forEach(clip -> properties.deleteProperty(clip.getNamespace(), clip.getPath()));
    if (properties.doesPropertyExist(NS_EXIF, "PixelXDimension")) {
      properties.setPropertyInteger(NS_EXIF, "PixelXDimension", width);
      properties.setPropertyInteger(NS_EXIF, "PixelYDimension", height);
    }
  }

  private static byte[] serialize(XMPMeta properties) throws XMPException {
    return XMPMetaFactory.serializeToBuffer(
        properties, new SerializeOptions().setUseCompactFormat(true).setPadding(1).setIndent(""));
  }
}
