package io.mipmill.internal.render;

import io.mipmill.core.result.Rendition;
import io.mipmill.internal.plan.PyramidPlan;
import io.mipmill.internal.pyramid.FileBody;
import java.util.List;
import java.util.function.Supplier;

/** Where the pyramids of one source go. A failure to store is thrown as {@code OutputFault}. */
public interface PyramidOutlet {
  /** Returns the path that tiles are named after. */
  String source();

  void begin(List<PyramidPlan> plans);

  void tile(PyramidPlan plan, String path, byte[] content);

  /** Takes the descriptor of a tile set, or a single file, for the time of the call. */
  void finish(PyramidPlan plan, FileBody body, Supplier<Rendition> preview);
}
