package io.mipmill.core;

import io.mipmill.core.result.Rendition;
import io.mipmill.internal.plan.Limits;
import io.mipmill.internal.plan.PyramidPlan;
import io.mipmill.internal.pyramid.FileBody;
import io.mipmill.internal.pyramid.OutputFault;
import io.mipmill.internal.pyramid.TileGrid;
import io.mipmill.internal.render.PyramidOutlet;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Turns pyramids that are single files into renditions, for a caller without a receiver. */
record HeldPyramids(Limits limits, Consumer<Rendition> renditions) implements PyramidOutlet {

  @Override
  public String source() {
    throw new IllegalStateException("only the files of a tile set are named after their source");
  }

  @Override
  public void begin(List<PyramidPlan> plans) {}

  @Override
  public void tile(PyramidPlan plan, String path, byte[] content) {
    throw new IllegalStateException("a tile set is no rendition");
  }

  @Override
  public void finish(PyramidPlan plan, FileBody body, Supplier<Rendition> preview) {
    String name = plan.target().name();
    limits.checkBytes("output " + name, body.length());
    Limits.checkFitsArray("output " + name, body.length());
    byte[] content = new byte[(int) body.length()];
    try (InputStream in = body.opener().get()) {
      in.readNBytes(content, 0, content.length);
    } catch (IOException e) {
      throw new OutputFault(e);
    }
    TileGrid full = plan.grids().get(0);
    renditions.accept(
        new Rendition(name, name, full.width(), full.height(), plan.format(), content));
  }
}
