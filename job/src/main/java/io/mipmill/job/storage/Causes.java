package io.mipmill.job.storage;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Puts the exceptions of java.nio and Hadoop into words. */
final class Causes {
  private Causes() {}

  /** One line, which names the deepest cause too. */
  static String describe(Throwable thrown) {
    String outer = line(thrown);
    String inner = line(ExceptionUtils.getRootCause(thrown));
    return outer.contains(inner) ? outer : outer + " (" + inner + ")";
  }

  /** By name, since each client library has types of its own. */
  static boolean isTimeout(Throwable thrown) {
    return ExceptionUtils.getThrowableList(thrown).stream()
        .anyMatch(cause -> cause.getClass().getSimpleName().contains("Timeout"));
  }

  static FileFault badName(Location file, String why) {
    return new FileFault("Cannot write " + file + ": " + why, false);
  }

  private static String line(Throwable thrown) {
    if (thrown instanceof FileSystemException e) {
      // Its message is mostly the path, which the caller names.
      if (e.getReason() != null) {
        return e.getReason();
      } else if (e instanceof AccessDeniedException) {
        return "permission denied";
      } else if (e instanceof NoSuchFileException) {
        return "no such file or folder";
      } else if (e instanceof FileAlreadyExistsException || e instanceof NotDirectoryException) {
        return "a file is where a folder should be";
      }
    }
    String message = thrown.getMessage();
    return message == null
        ? thrown.getClass().getSimpleName()
        : message.lines().findFirst().orElse("");
  }
}
