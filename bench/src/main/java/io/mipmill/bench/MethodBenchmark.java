package io.mipmill.bench;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.filter.Axis;
import io.mipmill.internal.filter.WeightTable;
import io.mipmill.internal.kernel.KernelChoice;
import io.mipmill.internal.option.Size;
import io.mipmill.internal.option.Sizes;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.Picture;
import io.mipmill.internal.pixel.Pixels;
import io.mipmill.internal.pixel.RowReader;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Scratch;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.plan.Limits;
import io.mipmill.internal.plan.Plan;
import io.mipmill.internal.plan.Step;
import io.mipmill.internal.render.Renderer;
import io.mipmill.internal.resample.Workbench;
import java.awt.image.BufferedImage;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The time that each method takes from one megapixel of decoded RGB to the finished picture. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 200, timeUnit = TimeUnit.MILLISECONDS)
public class MethodBenchmark {
  private static final Shape SHAPE = new Shape(1250, 800, Layout.RGB, 8);

  @Param({
    "lanczos3", "lanczos2", "hann4", "blackman4", "sinc4", "catrom", "mitchell", "bspline",
        "gaussian", "quadratic",
    "hermite", "triangle", "mix", "box", "boxavg", "nearest", "bilinear", "bilinear-lut",
        "bilinear-3x3", "bicubic",
    "bresenham", "smooth-bresenham", "halve", "directional", "zoom"
  })
  public String method = "";

  @Param("30%")
  public String size = "";

  private final byte[] samples = new byte[(int) SHAPE.bytes()];
  private final Map<Axis, WeightTable> tables = new HashMap<>();
  private final Workbench bench =
      new Workbench(
          new Scratch(),
          KernelChoice.LOADED.kernels(),
          axis -> tables.computeIfAbsent(axis, WeightTable::of));
  private List<Step> steps = List.of();

  @Setup
  public void prepare() {
    BufferedImage scene = Scenes.sunset(SHAPE.width(), SHAPE.height());
    int[] colors = scene.getRGB(0, 0, SHAPE.width(), SHAPE.height(), null, 0, SHAPE.width());
    for (int i = 0; i < colors.length; i++) {
      Pixels.set(samples, SHAPE.layout(), i, colors[i]);
    }
    Header header =
        new Header(
            Format.PNG, SHAPE, Orientation.UPRIGHT, SourceColor.SRGB, SampleType.Plain.DIRECT, 1);
    List<Size> sizes = Sizes.parse(List.of(size), List.of("method=" + method));
    steps = Plan.of(header, sizes, new Limits(Long.MAX_VALUE, Long.MAX_VALUE)).steps();
  }

  @Benchmark
  public List<Picture> resample() {
    bench.scratch().reclaim();
    return Renderer.resample(bench, new Rows(), steps);
  }

  private final class Rows implements RowReader {
    private int y;

    @Override
    public Shape shape() {
      return SHAPE;
    }

    @Override
    public void read(byte[] row) {
      System.arraycopy(samples, y++ * SHAPE.rowBytes(), row, 0, SHAPE.rowBytes());
    }
  }
}
