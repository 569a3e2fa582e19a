package io.mipmill.internal.codec.registry;

import java.util.function.Supplier;

/** Forces the portable codecs. */
final class NativesOff {
  private static final String PROPERTY = "mipmill.natives";

  private NativesOff() {}

  static <T> T get(Supplier<T> work) {
    System.setProperty(PROPERTY, "off");
    try {
      return work.get();
    } finally {
      System.clearProperty(PROPERTY);
    }
  }

  static void run(Runnable work) {
    get(
        () -> {
          work.run();
          return null;
        });
  }

  /** Runs the work with the native codecs, and again without. */
  static void andOn(Runnable work) {
    work.run();
    run(work);
  }
}
