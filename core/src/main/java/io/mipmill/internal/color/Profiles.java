package io.mipmill.internal.color;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mipmill.internal.pixel.Layout;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds what the embedded ICC profile of a grey or RGB picture means. */
public final class Profiles {
  private static final ProfileCache<SourceColor> GRAY =
      new ProfileCache<>("GRAY", SourceColor.SRGB, "sRGB", Profiles::gray);
  private static final ProfileCache<SourceColor> RGB =
      new ProfileCache<>("RGB", SourceColor.SRGB, "sRGB", Profiles::rgb);

  private Profiles() {}

  /** Returns sRGB if there is no profile, and with a warning if it is damaged or does not fit. */
  public static SourceColor read(byte @Nullable [] icc, Layout layout, Consumer<String> warnings) {
    return Cicp.warnIfHdr((layout.hasColor() ? RGB : GRAY).get(icc, warnings), warnings);
  }

  /**
   * Returns the space that a profile claims to be for, such as RGB, or nothing if there is none.
   */
  public static String space(byte @Nullable [] icc) {
    return icc == null || icc.length < 20 ? "" : new String(icc, 16, 4, ISO_8859_1).strip();
  }

  private static SourceColor gray(IccProfile profile, byte[] bytes) {
    return profile.needsEngine()
        ? throughGrid(Grid.ofProfile(bytes, 1), null)
        : SourceColor.of(profile.curve("kTRC"));
  }

  private static SourceColor rgb(IccProfile profile, byte[] bytes) {
    Optional<Cicp> hdr = profile.cicp().filter(Cicp::isHdr);
    if (hdr.isPresent()) {
      return hdr.get().color();
    }
    if (profile.needsEngine()) {
      return throughGrid(Grid.ofProfile(bytes, 3), bytes);
    }
    List<Curve> curves =
        List.of(profile.curve("rTRC"), profile.curve("gTRC"), profile.curve("bTRC"));
    boolean toneMapped = curves.contains(Cicp.TONE_MAPPED_PQ);
    return new SourceColor(
        curves, Primaries.toSrgb(profile.toXyz()), null, toneMapped ? null : bytes);
  }

  private static SourceColor throughGrid(Grid grid, byte @Nullable [] profile) {
    return new SourceColor(
        SourceColor.SRGB.curves(), null, (row, shape) -> grid.convert(row, row, shape), profile);
  }
}
