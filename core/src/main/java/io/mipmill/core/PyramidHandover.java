package io.mipmill.core;

import io.mipmill.core.result.Rendition;
import io.mipmill.internal.plan.PyramidPlan;
import io.mipmill.internal.pyramid.FileBody;
import io.mipmill.internal.pyramid.OutputFault;
import io.mipmill.internal.pyramid.TileGrid;
import io.mipmill.internal.render.PyramidOutlet;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Supplier;

/** Passes the pyramids of one source to a caller's receiver. */
record PyramidHandover(String source, PyramidReceiver receiver) implements PyramidOutlet {

  private interface Call {
    void run() throws IOException;
  }

  private record Body(FileBody file, Supplier<Rendition> previewer)
      implements PyramidReceiver.Content {
    @Override
    public long length() {
      return file.length();
    }

    @Override
    public InputStream open() {
      return file.opener().get();
    }

    @Override
    public Rendition preview() {
      return previewer.get();
    }
  }

  @Override
  public void begin(List<PyramidPlan> plans) {
    List<Pyramid> pyramids = plans.stream().map(this::pyramid).toList();
    make(() -> receiver.begin(pyramids));
  }

  @Override
  public void tile(PyramidPlan plan, String path, byte[] content) {
    make(() -> receiver.tile(pyramid(plan), path, content));
  }

  @Override
  public void finish(PyramidPlan plan, FileBody body, Supplier<Rendition> preview) {
    make(() -> receiver.finish(pyramid(plan), new Body(body, preview)));
  }

  private Pyramid pyramid(PyramidPlan plan) {
    SizeInfo size = SizeInfo.of(plan.target().size());
    TileGrid full = plan.grids().get(0);
    String layout = size.kind().isTileSet() ? Pyramid.layoutOf(full) : "";
    return new Pyramid(
        size.name(), size.kind(), source, full.width(), full.height(), plan.format(), layout);
  }

  private static void make(Call call) {
    try {
      call.run();
    } catch (IOException | RuntimeException e) {
      throw new OutputFault(e);
    }
  }
}
