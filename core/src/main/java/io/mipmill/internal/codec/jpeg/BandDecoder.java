package io.mipmill.internal.codec.jpeg;

import static io.mipmill.internal.codec.Decoder.FULL_SCALE;
import static io.mipmill.internal.codec.jpeg.BlockGrid.TILE;

import io.mipmill.internal.codec.Reduction;
import io.mipmill.internal.kernel.BlockKernels;
import io.mipmill.internal.kernel.Kernels;
import io.mipmill.internal.kernel.TileSamples;
import io.mipmill.internal.pixel.BandLayout;
import io.mipmill.internal.pixel.BandReader;
import io.mipmill.internal.pixel.Scratch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Takes the coefficients of a grey or YCbCr picture to bands of linear light. */
final class BandDecoder {
  // Up to these variances a block counts as smooth; see TileSamples.lumaRounding.
  private static final float SMOOTH_LUMA = 0.2f;
  private static final float SMOOTH_CHROMA = 1.5f;

  private final BlockGrid grid;
  private final BandLayout layout;
  private final Coefficients source;
  private final BlockKernels kernels;
  private final BlockKernels lighting;
  private final Scratch scratch;
  private final BandReader.Sink sink;
  private final byte[] means;

  /** The band at hand and its two neighbours, each at its number modulo 3. */
  private final CoefficientBand[] bands = new CoefficientBand[3];

  private final TileSamples samples = new TileSamples();
  private final Map<Integer, Scale> scales = new HashMap<>();

  /**
   * @param lighting the kernels that know the picture's curve
   */
  BandDecoder(
      BlockGrid grid,
      Coefficients source,
      BlockKernels kernels,
      BlockKernels lighting,
      Scratch scratch,
      BandReader.Sink sink) {
    this.grid = grid;
    this.layout = grid.layout();
    this.source = source;
    this.kernels = kernels;
    this.lighting = lighting;
    this.scratch = scratch;
    this.sink = sink;
    this.means = scratch.bytes(grid.units() * grid.across() + Kernels.SLACK);
    Arrays.setAll(bands, unused -> new CoefficientBand(grid, scratch));
  }

  /** Whether the components are grey, or YCbCr at 4:4:4, 4:2:2, 4:4:0 or 4:2:0. */
  static boolean handles(Preamble preamble) {
    List<JpegFrame.Component> components = preamble.frame().components();
    return preamble.model() == ColorModel.GRAY
        || (preamble.model() == ColorModel.YCBCR
            && Math.max(components.get(0).across(), components.get(0).down()) <= 2
            && components.stream().skip(1).allMatch(each -> each.across() * each.down() == 1));
  }

  /** Hands on every band, and returns -1; or the first row that irregular data kept back. */
  int pour(Reduction reduction, boolean srgb) {
    if (!source.read(band(0))) {
      return 0;
    }
    ScaleChooser chooser = new ScaleChooser(kernels, grid, source, reduction, srgb);
    Scale scale = null;
    int kept = -1;
    for (int y = 0; y < grid.bands(); y++) {
      int below = Math.min(y + 1, grid.bands() - 1);
      if (below > y && !source.read(band(below))) {
        kept = y * 8 * grid.down();
        break;
      }
      CoefficientBand band = band(y);
      sink.blockLuma().ifPresent(rows -> pourMeans(band, rows));
      int eighths = chooser.choose(band(Math.max(0, y - 1)), band(y), band(below));
      if (scale != null && scale.eighths != eighths) {
        scale.flush();
      }
      scale = scales.computeIfAbsent(eighths, Scale::new);
      scale.add(y, chooser.loss());
    }
    if (scale != null) {
      scale.flush();
    }
    return kept;
  }

  /** A block's first coefficient is eight times its mean. */
  private void pourMeans(CoefficientBand band, Consumer<byte[]> rows) {
    int step = source.steps(0)[0];
    for (int block = 0; block < grid.lumaBlocks(); block++) {
      int column = block % grid.across();
      for (int unit = 0; unit < grid.units(); unit++) {
        int first =
            band.values[band.index(unit / TILE, block) * BlockGrid.TILE_LENGTH + unit % TILE];
        means[unit * grid.across() + column] =
            (byte) Math.max(0, Math.min(255, 128 + ((first * step + 4) >> 3)));
      }
      if (column == grid.across() - 1) {
        rows.accept(means);
      }
    }
  }

  private CoefficientBand band(int y) {
    return bands[y % 3];
  }

  private static void chooseRounding(float[] a, float[] b, int tile, float smooth, float[] into) {
    int whole = Float.floatToRawIntBits(TileSamples.TO_WHOLE_LEVELS);
    int finer = Float.floatToRawIntBits(TileSamples.TO_STEPS) - whole;
    for (int lane = 0; lane < TILE; lane++) {
      // By the sign, since a branch here would be a coin toss.
      float spare = 2 * smooth - a[tile * TILE + lane] - b[tile * TILE + lane];
      into[lane] = Float.intBitsToFloat(whole + (finer & (Float.floatToRawIntBits(spare) >> 31)));
    }
  }

  /** The transforms of one scale, and its rows that wait to fill a batch. */
  private final class Scale {
    private final int eighths;
    private final BlockTransform luma;
    private final List<BlockTransform> chroma = new ArrayList<>();
    private final List<ChromaDoubler> doublers = new ArrayList<>();
    private final float[][] rows;
    private int top;
    private int count;

    Scale(int eighths) {
      this.eighths = eighths;
      luma = transform(0);
      for (int block = grid.lumaBlocks(); block < grid.blocks(); block++) {
        BlockTransform transform = transform(grid.components().get(block));
        if (eighths == FULL_SCALE && grid.lumaBlocks() > 1) {
          doublers.add(
              new ChromaDoubler(kernels, grid, transform, block, BandDecoder.this::band, scratch));
        } else {
          chroma.add(transform);
        }
      }
      rows = new float[Math.max(Kernels.BATCH, eighths * grid.down())][];
      Arrays.setAll(rows, unused -> scratch.floats(layout.rowLength(eighths) + Kernels.SLACK));
    }

    private BlockTransform transform(int component) {
      int columns = Math.min(8, component == 0 ? eighths : eighths * grid.across());
      int rows = Math.min(8, component == 0 ? eighths : eighths * grid.down());
      return new BlockTransform(kernels, source.steps(component), columns, rows);
    }

    void add(int y, ReductionLoss loss) {
      if (count == 0) {
        top = y * eighths * grid.down();
      }
      samples.side = eighths;
      Arrays.fill(samples.variance, 0);
      Arrays.fill(samples.lumaRounding, TileSamples.TO_WHOLE_LEVELS);
      Arrays.fill(samples.chromaRounding, TileSamples.TO_WHOLE_LEVELS);
      for (int tile = 0; tile < grid.tiles(); tile++) {
        addTile(y, tile, loss);
      }
      count += eighths * grid.down();
      if (count == rows.length) {
        flush();
      }
    }

    private void addTile(int y, int tile, ReductionLoss loss) {
      CoefficientBand band = band(y);
      if (!doublers.isEmpty()) {
        doublers.get(0).apply(y, tile, samples.blue);
        doublers.get(1).apply(y, tile, samples.red);
      } else if (grid.hasColor()) {
        chroma.get(0).apply(band, band.index(tile, grid.lumaBlocks()), samples.blue, 0);
        chroma.get(1).apply(band, band.index(tile, grid.lumaBlocks() + 1), samples.red, 0);
      }
      // Chroma that comes whole is rounded just as libjpeg rounds it.
      if (grid.hasColor() && eighths * Math.min(grid.across(), grid.down()) < FULL_SCALE) {
        int blue = grid.lumaBlocks();
        chooseRounding(
            loss.total(blue), loss.total(blue + 1), tile, SMOOTH_CHROMA, samples.chromaRounding);
      }
      if (grid.hasColor()) {
        int cells =
            doublers.isEmpty() ? eighths * eighths * grid.lumaBlocks() : 80 * grid.lumaBlocks();
        kernels.round(samples.blue, cells, samples.chromaRounding);
        kernels.round(samples.red, cells, samples.chromaRounding);
      }
      for (int block = 0; block < grid.lumaBlocks(); block++) {
        luma.apply(band, band.index(tile, block), samples.luma, 0);
        if (eighths < FULL_SCALE) {
          System.arraycopy(loss.dropped(block), tile * TILE, samples.variance, 0, TILE);
          float[] total = loss.total(block);
          chooseRounding(total, total, tile, SMOOTH_LUMA, samples.lumaRounding);
        }
        kernels.round(samples.luma, eighths * eighths, samples.lumaRounding);
        int column = block % grid.across();
        int firstRow = block / grid.across() * eighths;
        int step = layout.channelStep(eighths);
        int at = tile * layout.tileLength(eighths) + column * layout.channels() * step;
        if (grid.hasColor()) {
          for (int r = 0; r < eighths; r++) {
            int row = firstRow + r;
            int start =
                doublers.isEmpty() ? row * grid.across() * step : ChromaDoubler.rowStart(grid, row);
            samples.chromaRows[r] = start + column * step;
          }
          kernels.mixColor(samples, rows, count + firstRow, at);
        } else {
          kernels.mixGray(samples, rows, count, at);
        }
        lighting.light(samples, layout.channels(), rows, count + firstRow, at);
      }
    }

    void flush() {
      for (int first = 0; first < count; first += Kernels.BATCH) {
        float[][] batch = Arrays.copyOfRange(rows, first, first + Kernels.BATCH);
        sink.accept(eighths, top + first, batch, Math.min(Kernels.BATCH, count - first));
      }
      count = 0;
    }
  }
}
