package io.mipmill.internal.quick;

import io.mipmill.internal.kernel.KernelChoice;
import io.mipmill.internal.option.PictureOptions.Distance;
import io.mipmill.internal.pixel.Scratch;
import java.util.function.Consumer;

/** A way to double a picture. All give the same pixels. */
interface Doubling {
  /** Returns the sink for the packed rows of the stage's parent. */
  Consumer<byte[]> open(Packing packing, Scratch scratch, Stage.Doubled stage, StageFanout next);

  static Doubling quickest(Packing packing, Distance distance) {
    boolean suitsVectors = packing.bytes() == Words.RGB && distance == Distance.INTERLEAVED;
    return suitsVectors && KernelChoice.LOADED.fallbackNotice().isEmpty()
        ? inVectors()
        : Doubler::new;
  }

  /** By name, since this type must load where that one cannot. */
  private static Doubling inVectors() {
    try {
      Class<?> type = Class.forName(Doubling.class.getPackageName() + ".VectorDoubler$Opener");
      return type.asSubclass(Doubling.class).getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the vector doubler is missing from the jar", e);
    }
  }
}
