package io.mipmill.internal.render;

import io.mipmill.core.result.Format;
import io.mipmill.core.result.Rendition;
import io.mipmill.internal.codec.Encoding;
import io.mipmill.internal.codec.registry.Encoders;
import io.mipmill.internal.filter.Edge;
import io.mipmill.internal.metadata.Metadata;
import io.mipmill.internal.option.PyramidOptions;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.plan.PyramidPlan;
import io.mipmill.internal.plan.Target;
import io.mipmill.internal.pyramid.FileBody;
import io.mipmill.internal.pyramid.PyramidWriter;
import io.mipmill.internal.pyramid.TiffPyramidWriter;
import io.mipmill.internal.pyramid.TileCutter;
import io.mipmill.internal.pyramid.TileGrid;
import io.mipmill.internal.pyramid.TileSet;
import io.mipmill.internal.pyramid.TileSetWriter;
import io.mipmill.internal.texture.TextureWriter;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One pyramid on its way: the rows of each level are cut into tiles, and those go to its writer.
 */
final class PyramidStream implements AutoCloseable {
  private static final int PREVIEW_QUALITY = 85;

  private final PyramidPlan plan;
  private final Encoding encoding;
  private final PyramidOutlet outlet;
  private final PyramidWriter writer;
  private final Scratch tileScratch = new Scratch();
  private @Nullable Picture preview;
  private @Nullable FileBody body;

  PyramidStream(PyramidPlan plan, Encoding encoding, PyramidOutlet outlet) {
    this.plan = plan;
    this.encoding = encoding;
    this.outlet = outlet;
    this.writer = writer(plan, encoding, outlet);
  }

  private static PyramidWriter writer(PyramidPlan plan, Encoding encoding, PyramidOutlet outlet) {
    PyramidOptions options = plan.options();
    return switch (options.scheme()) {
      case DEEP_ZOOM, IIIF ->
          new TileSetWriter(
              TileSet.of(
                  options.scheme(),
                  outlet.source(),
                  plan.grids(),
                  plan.format().extensions().get(0)),
              options.address(),
              encoding,
              (path, content) -> outlet.tile(plan, path, content));
      case TIFF ->
          new TiffPyramidWriter(
              plan.grids(), plan.target().writtenShape(plan.space().layout()), encoding);
      case TEXTURE ->
          new TextureWriter(
              plan.format(),
              plan.grids(),
              new TextureWriter.Style(
                  plan.space().linear(),
                  plan.target().options().filtering().edge() == Edge.WRAP,
                  options.alphaTest()));
    };
  }

  void connect(Wiring wiring, Scratch scratch) {
    for (int i = 0; i < plan.levels().size(); i++) {
      int level = i;
      TileGrid grid = plan.grids().get(level);
      Consumer<byte[]> rows =
          cutter(level, grid, scratch, (column, row, tile) -> write(level, column, row, tile));
      if (level == plan.previewLevel()) {
        TileGrid whole = TileGrid.whole(grid.width(), grid.height());
        rows = rows.andThen(cutter(level, whole, scratch, (column, row, tile) -> preview = tile));
      }
      wiring.stream(plan.levels().get(level), rows);
    }
  }

  private TileCutter cutter(int level, TileGrid grid, Scratch scratch, TileCutter.Sink sink) {
    Target target = plan.levels().get(level).target();
    Shape stored = target.storedShape(plan.space().layout());
    return new TileCutter(grid, target.orientation(), stored, scratch, sink);
  }

  private void write(int level, int column, int row, Picture tile) {
    writer.accept(level, column, row, withChannels(tile));
    tileScratch.reclaim();
  }

  private Picture withChannels(Picture tile) {
    return ForcedChannels.apply(tile, plan.target().options().output().channels(), tileScratch);
  }

  void seal() {
    body = writer.finish();
  }

  void handOver() {
    outlet.finish(plan, Objects.requireNonNull(body), this::preview);
  }

  private Rendition preview() {
    Picture picture = withChannels(Objects.requireNonNull(preview));
    Shape shape = picture.shape();
    Format format = shape.layout().hasAlpha() || shape.depth() > 8 ? Format.PNG : Format.JPEG;
    Encoding plain =
        new Encoding(format, PREVIEW_QUALITY, false, encoding.profile(), Metadata.NONE);
    String name = plan.target().name();
    byte[] content = Encoders.encode(picture, plain, tileScratch);
    return new Rendition(name, name, shape.width(), shape.height(), format, content);
  }

  @Override
  public void close() {
    writer.close();
  }
}
