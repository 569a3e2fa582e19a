package io.mipmill.internal.pillow;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;

/** Calls the vector kernel through a handle, since inlined into its caller it would run slowly. */
final class IsolatedLineKernel implements LineKernel {
  static final LineKernel VECTOR = new IsolatedLineKernel();

  private final MethodHandle filter;

  /** By name, since this package must load where that class cannot. */
  private IsolatedLineKernel() {
    try {
      Class<?> type = Class.forName(LineKernel.class.getPackageName() + ".VectorLineKernel");
      Class<?>[] parameters = {
        FixedWeights.class, int.class, int.class, int[].class, int.class, int.class, int[].class
      };
      this.filter =
          MethodHandles.lookup()
              .unreflect(type.getMethod("filter", parameters))
              .bindTo(type.getDeclaredConstructor().newInstance());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the vector line kernel is missing from the jar", e);
    }
  }

  @Override
  public void filter(
      FixedWeights table, int from, int to, int[] lines, int ring, int length, int[] results) {
    try {
      filter.invokeExact(table, from, to, lines, ring, length, results);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new AssertionError("the kernel declares no checked exception", e);
    }
  }
}
