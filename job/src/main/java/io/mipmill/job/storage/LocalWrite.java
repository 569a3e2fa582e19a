package io.mipmill.job.storage;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Set;

/**
 * Writes a local file under a temporary name, and then gives it its own.
 *
 * @param replaces whether an older file gives way; if not, the write throws
 */
record LocalWrite(Location file, Store.Content content, boolean replaces) {
  private static final Set<String> NAME_ERRORS =
      Set.of(
          "File name too long",
          "Invalid argument",
          "Illegal byte sequence",
          "Invalid or incomplete multibyte or wide character");

  void through(Location staging) throws IOException {
    createFolder(staging);
    Path temporary = LocalNames.toPath(Store.temporaryIn(staging));
    try {
      try (FileChannel out = FileChannel.open(temporary, CREATE_NEW, WRITE)) {
        content.writeTo(Channels.newOutputStream(out));
        if (!replaces) {
          // Nothing would ever mend such a file if a power cut left it empty.
          out.force(false);
        }
      }
      rename(temporary);
    } catch (IOException | RuntimeException e) {
      Cleanup.attempt(() -> Files.deleteIfExists(temporary));
      throw e;
    }
  }

  private void rename(Path temporary) throws IOException {
    Path target = LocalNames.toPath(file);
    try {
      createFolder(file.parent());
      if (replaces) {
        Files.move(temporary, target, ATOMIC_MOVE);
      } else {
        link(temporary, target);
      }
    } catch (AtomicMoveNotSupportedException onAnotherDevice) {
      Files.delete(temporary);
      through(file.parent());
    } catch (FileSystemException e) {
      throw explained(e, target);
    }
  }

  /** A hard link never replaces a file. FAT and some network mounts have none. */
  private static void link(Path temporary, Path target) throws IOException {
    try {
      Files.createLink(target, temporary);
    } catch (FileAlreadyExistsException | NoSuchFileException e) {
      throw e;
    } catch (FileSystemException | UnsupportedOperationException refused) {
      if (Files.exists(target, NOFOLLOW_LINKS)) {
        throw new FileAlreadyExistsException(target.toString());
      }
      Files.move(temporary, target, ATOMIC_MOVE);
    }
    Cleanup.attempt(() -> Files.deleteIfExists(temporary));
  }

  /** Asks first, since creating a folder that exists costs an exception inside the JDK. */
  private static void createFolder(Location folder) throws IOException {
    Path path = LocalNames.toPath(folder);
    if (!Files.isDirectory(path)) {
      Files.createDirectories(path);
    }
  }

  /** Tells a fault of this one name from a fault of the disk. */
  private IOException explained(FileSystemException thrown, Path target) {
    if (thrown.getReason() != null && NAME_ERRORS.contains(thrown.getReason())) {
      return Causes.badName(file, thrown.getReason());
    }
    if (Files.isDirectory(target, NOFOLLOW_LINKS)) {
      return Causes.badName(file, "a folder has that name");
    }
    for (Path above = target.getParent(); above != null; above = above.getParent()) {
      if (Files.isRegularFile(above)) {
        return Causes.badName(file, LocalNames.toLocation(above) + " is a file, not a folder");
      }
    }
    return thrown;
  }
}
