package io.mipmill.internal.codec.registry;

import io.mipmill.internal.pixel.Layout;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/**
 * A sample file and what reading it must give.
 *
 * @param tolerance in 8-bit levels, for a file that does not hold its picture exactly
 */
record Sample(String name, Layout layout, int tolerance) {
  static Sample exact(String name) {
    return lossy(name, 0);
  }

  static Sample lossy(String name, int tolerance) {
    return new Sample(name, drawing(name).layout, tolerance);
  }

  static Path folder() {
    try {
      return Path.of(Sample.class.getResource("make.sh").toURI()).getParent();
    } catch (java.net.URISyntaxException e) {
      throw new AssertionError(e);
    }
  }

  static byte[] bytes(String name) {
    try {
      return Files.readAllBytes(folder().resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Drawing drawing(String name) {
    return Drawing.valueOf(name.substring(0, name.indexOf('.')).toUpperCase(Locale.ROOT));
  }
}
