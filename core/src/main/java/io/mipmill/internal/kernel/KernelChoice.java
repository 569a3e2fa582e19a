package io.mipmill.internal.kernel;

import java.util.Optional;
import java.util.function.LongFunction;

/**
 * The best kernels that this JVM runs.
 *
 * @param ready see {@link #expect}
 * @param fallbackNotice why they are the portable ones, and the remedy
 */
public record KernelChoice(
    Kernels kernels, LongFunction<Kernels> ready, Optional<String> fallbackNotice) {
  public static final KernelChoice LOADED = load();

  /** Notes that an image of so many pixels is coming, and returns the quickest kernels as yet. */
  public Kernels expect(long pixels) {
    return ready.apply(pixels);
  }

  private static KernelChoice load() {
    if ("portable".equals(System.getProperty("mipmill.kernel"))) {
      return portable("mipmill.kernel=portable is set; remove it to use SIMD");
    }
    if (!hasVectorApi()) {
      return portable(
          "this JVM lacks the Vector API; add --add-modules=jdk.incubator.vector to its options"
              + " (spark.executor.extraJavaOptions, or --driver-java-options for a local master)");
    }
    try {
      // By name, since this class must load where that one cannot.
      Class<?> type = Class.forName(Kernels.class.getPackageName() + ".VectorKernels");
      Kernels vector = type.asSubclass(Kernels.class).getDeclaredConstructor().newInstance();
      Kernels isolated = new IsolatedKernels(vector);
      return new KernelChoice(isolated, new Changeover(isolated), Optional.empty());
    } catch (ReflectiveOperationException | LinkageError e) {
      return portable(
          "the SIMD kernels do not load (" + e + "); use Java 17 to 25 on x86-64 or arm64");
    }
  }

  /** Asks the class loader, not the boot layer, which misses a module that was loaded later. */
  private static boolean hasVectorApi() {
    try {
      Class.forName("jdk.incubator.vector.Vector", false, KernelChoice.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  private static KernelChoice portable(String cause) {
    String notice = "Resampling runs on the slower portable kernels: " + cause + ".";
    Kernels portable = new PortableKernels();
    return new KernelChoice(portable, pixels -> portable, Optional.of(notice));
  }
}
