package io.mipmill.job.listing;

import java.util.Locale;
import java.util.Set;

/** The caches, recycle bins and snapshots that file servers and desktops put among pictures. */
public final class SystemFolders {
  private static final Set<String> NAMES =
      Set.of(
          // Synology, QNAP, Western Digital and Samba
          "@eadir",
          "#recycle",
          "#snapshot",
          "@sharesnap",
          "@recycle",
          "@recently-snapshot",
          "@__thumb",
          ".@__thumb",
          ".wdmc",
          ".recycle",
          // NetApp, Snapper and ZFS
          ".snapshot",
          "~snapshot",
          ".snapshots",
          ".zfs",
          // Windows
          "$recycle.bin",
          "recycler",
          "system volume information",
          // macOS
          ".appledouble",
          ".spotlight-v100",
          ".documentrevisions-v100",
          ".fseventsd",
          ".temporaryitems",
          // Linux and Android
          ".thumbnails",
          ".sh_thumbnails",
          ".trash",
          "lost+found",
          // Syncthing and Dropbox
          ".stversions",
          ".dropbox.cache");

  private SystemFolders() {}

  /** Returns whether a folder of this name is one of them. */
  public static boolean contains(String name) {
    return name.startsWith(".Trash") || NAMES.contains(name.toLowerCase(Locale.ROOT));
  }
}
