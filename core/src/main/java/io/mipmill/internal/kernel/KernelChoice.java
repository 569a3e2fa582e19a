package io.mipmill.internal.kernel;

import java.util.Optional;
import java.util.function.LongFunction;

/**
 * The best kernels that this JVM runs.
 *
 * @param ready see {@link #expect}
 * @param readyBlocks see {@link #expectBlocks}
 * @param fallbackNotice why they are the portable ones, and the remedy
 */
public record KernelChoice(
    Kernels kernels,
    BlockKernels blocks,
    LongFunction<Kernels> ready,
    LongFunction<BlockKernels> readyBlocks,
    Optional<String> fallbackNotice) {
  public static final KernelChoice LOADED = load();

  /** Notes that an image of so many pixels is coming, and returns the quickest kernels as yet. */
  public Kernels expect(long pixels) {
    return ready.apply(pixels);
  }

  /** The same for a JPEG that is decoded from its blocks. */
  public BlockKernels expectBlocks(long pixels) {
    return readyBlocks.apply(pixels);
  }

  /** Starts compiling the vector kernels now, for a caller who knows that a job is coming. */
  public void prepare() {
    expect(Changeover.WORTHWHILE_PIXELS);
    expectBlocks(Changeover.WORTHWHILE_PIXELS);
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
      Kernels vector = new IsolatedKernels(create("VectorKernels", Kernels.class));
      BlockKernels blocks =
          new IsolatedBlockKernels(create("VectorBlockKernels", BlockKernels.class));
      // The portable ones are isolated too, so that their callers need no compiling anew.
      return new KernelChoice(
          vector,
          blocks,
          new Changeover<>(
              new IsolatedKernels(new PortableKernels()), vector, KernelExercises::resampling),
          new Changeover<>(
              new IsolatedBlockKernels(new PortableBlockKernels()),
              blocks,
              KernelExercises::blocks),
          Optional.empty());
    } catch (ReflectiveOperationException | LinkageError e) {
      return portable(
          "the SIMD kernels do not load (" + e + "); use Java 17 to 25 on x86-64 or arm64");
    }
  }

  /** By name, since this class must load where those cannot. */
  private static <K> K create(String name, Class<K> kind) throws ReflectiveOperationException {
    Class<?> type = Class.forName(Kernels.class.getPackageName() + "." + name);
    return type.asSubclass(kind).getDeclaredConstructor().newInstance();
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
    BlockKernels blocks = new PortableBlockKernels();
    return new KernelChoice(
        portable, blocks, pixels -> portable, pixels -> blocks, Optional.of(notice));
  }
}
