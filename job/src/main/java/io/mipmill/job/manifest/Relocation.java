package io.mipmill.job.manifest;

import java.io.Serializable;
import java.util.List;

/** New names for inputs that were moved or copied, or that are now spelt another way. */
public record Relocation(List<Move> moves) implements Serializable {
  /** Changes nothing. */
  public static final Relocation NONE = new Relocation(List.of());

  /**
   * One input's old and new name.
   *
   * @param oldTop the URI of the file or folder that the old name began with
   * @param isCopy whether the files may be other ones, with times of their own
   */
  public record Move(String oldInput, String newInput, String oldTop, String newTop, boolean isCopy)
      implements Serializable {}

  /** Returns whether any input is a copy. */
  public boolean hasCopies() {
    return moves.stream().anyMatch(Move::isCopy);
  }

  /** Returns the URIs that a file of a copied input may have had. */
  public List<String> originalsOf(String input, String uri) {
    return moves.stream()
        .filter(move -> move.isCopy() && move.newInput().equals(input))
        .map(move -> replaceTop(uri, move.newTop(), move.oldTop()))
        .toList();
  }

  ManifestRow apply(ManifestRow row) {
    ManifestRow.Origin old = row.origin();
    for (Move move : moves) {
      if (move.oldInput().equals(old.input())) {
        String uri = replaceTop(old.uri(), move.oldTop(), move.newTop());
        return row.from(
            new ManifestRow.Origin(old.path(), move.newInput(), uri, old.stamp(), old.naming()));
      }
    }
    return row;
  }

  private static String replaceTop(String uri, String from, String to) {
    if (uri.equals(from)) {
      return to;
    }
    String folder = from.endsWith("/") ? from : from + "/";
    return uri.startsWith(folder)
        ? to + (to.endsWith("/") ? "" : "/") + uri.substring(folder.length())
        : uri;
  }
}
