package io.mipmill.core;

import io.mipmill.internal.codec.jpeg.Jpeg;
import io.mipmill.internal.kernel.KernelChoice;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * The implementations that a JVM runs.
 *
 * @param kernel {@code vector} or {@code portable}
 * @param jpegDecoder {@code libjpeg-turbo} or {@code imageio}
 * @param fallbacks for each slower choice, a sentence with its cause and remedy
 */
public record Engines(String kernel, String jpegDecoder, List<String> fallbacks)
    implements Serializable {
  /** Copies the list. */
  public Engines {
    fallbacks = List.copyOf(fallbacks);
  }

  /**
   * Returns {@code mipmill}: the name of the decoder that takes a JPEG's blocks straight to linear
   * light when the sizes leave room to reduce it. It runs on every JVM.
   */
  public String jpegReducer() {
    return "mipmill";
  }

  /**
   * Starts compiling the inner loops on another thread, which takes a core for a few seconds.
   * Without this call that starts after the first 10 megapixels, and images are slower meanwhile.
   */
  public static void warmUp() {
    KernelChoice.LOADED.prepare();
  }

  /** Returns those of this JVM, loading them if need be. */
  public static Engines loaded() {
    KernelChoice choice = KernelChoice.LOADED;
    return new Engines(
        choice.kernels().name(),
        Jpeg.decoderName(),
        Stream.concat(choice.fallbackNotice().stream(), Jpeg.fallbackNotice().stream()).toList());
  }
}
