package io.mipmill.internal.color;

import io.mipmill.internal.pixel.Shape;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.ColorConvertOp;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferUShort;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * The sRGB colours at evenly spaced values of one, three or four channels. It is immutable, so
 * threads share it without the locks of the colour engine that filled it.
 */
final class Grid {
  private static final int ONE = 1 << 15;

  /** A fraction and a stride are packed into one long, to be sorted together. */
  private static final int FRACTION_SHIFT = 32;

  private final int inputs;
  private final int cells;
  private final short[] colors;

  private Grid(int inputs, short[] colors) {
    this.inputs = inputs;
    this.cells = cells(inputs);
    this.colors = colors;
  }

  /** Samples a profile through the JDK's engine, which is not safe while it first starts. */
  static synchronized Grid ofProfile(byte[] profile, int inputs) {
    WritableRaster nodes = nodes(inputs);
    WritableRaster colors =
        Raster.createInterleavedRaster(DataBuffer.TYPE_USHORT, nodes.getWidth(), 1, 3, null);
    ICC_Profile[] chain = {
      ICC_Profile.getInstance(profile), ICC_Profile.getInstance(ColorSpace.CS_sRGB)
    };
    new ColorConvertOp(chain, null).filter(nodes, colors);
    return new Grid(inputs, ((DataBufferUShort) colors.getDataBuffer()).getData());
  }

  /** Samples a function to sRGB; its arguments and results run from 0 to 1. */
  static Grid ofModel(UnaryOperator<double[]> model, int inputs) {
    WritableRaster nodes = nodes(inputs);
    short[] colors = new short[3 * nodes.getWidth()];
    double[] values = new double[inputs];
    for (int node = 0; node < nodes.getWidth(); node++) {
      for (int channel = 0; channel < inputs; channel++) {
        values[channel] = nodes.getSampleDouble(node, 0, channel) / ColorSamples.FULL;
      }
      double[] color = model.apply(values);
      for (int channel = 0; channel < 3; channel++) {
        colors[3 * node + channel] = (short) ColorSamples.quantize(color[channel]);
      }
    }
    return new Grid(inputs, colors);
  }

  /** Returns the colour where every channel is full, as XYZ. */
  double[] lastColor() {
    return xyz(colors.length - 3);
  }

  private double[] xyz(int node) {
    double[] linear = new double[3];
    Arrays.setAll(
        linear, c -> Curve.SRGB.toLinear((colors[node + c] & 0xFFFF) / (double) ColorSamples.FULL));
    return Primaries.SRGB_TO_XYZ.apply(linear[0], linear[1], linear[2]);
  }

  /** Returns these colours scaled so that one, given as XYZ, is black and white stays white. */
  Grid withBlackPoint(double[] black) {
    short[] scaled = new short[colors.length];
    for (int node = 0; node < colors.length; node += 3) {
      double[] xyz = xyz(node);
      Arrays.setAll(xyz, c -> (xyz[c] - black[c]) / (1 - black[c] / Primaries.D50[c]));
      double[] linear = Primaries.XYZ_TO_SRGB.apply(xyz[0], xyz[1], xyz[2]);
      for (int c = 0; c < 3; c++) {
        scaled[node + c] = (short) ColorSamples.quantize(Curve.SRGB.toStored(linear[c]));
      }
    }
    return new Grid(inputs, scaled);
  }

  /** Each count divides 255, so that nodes lie on 8-bit values. */
  private static int cells(int inputs) {
    return switch (inputs) {
      case 1 -> 255;
      case 3 -> 51;
      default -> 17;
    };
  }

  /** Returns one row with the values at every node, the first channel changing fastest. */
  private static WritableRaster nodes(int inputs) {
    int side = cells(inputs) + 1;
    int count = (int) Math.pow(side, inputs);
    WritableRaster nodes =
        Raster.createInterleavedRaster(DataBuffer.TYPE_USHORT, count, 1, inputs, null);
    short[] values = ((DataBufferUShort) nodes.getDataBuffer()).getData();
    for (int node = 0; node < count; node++) {
      for (int channel = 0, rest = node; channel < inputs; channel++, rest /= side) {
        values[node * inputs + channel] = (short) (rest % side * (ColorSamples.FULL / (side - 1)));
      }
    }
    return nodes;
  }

  /** Converts a row, in place if need be, to one of this shape. Alpha is carried over. */
  void convert(byte[] from, byte[] to, Shape shape) {
    int depth = shape.depth();
    int outputs = shape.layout().colors();
    int alphas = shape.layout().channels() - outputs;
    long[] steps = new long[inputs];
    for (int x = 0; x < shape.width(); x++) {
      int in = x * (inputs + alphas);
      int out = x * (outputs + alphas);
      int node = locate(from, in, depth, steps);
      // Simplex interpolation: cross the cell one axis at a time, the largest fraction first.
      int red = ONE / 2;
      int green = ONE / 2;
      int blue = ONE / 2;
      int previous = ONE;
      for (int i = 0; i <= inputs; i++) {
        long step = i < inputs ? steps[i] : 0;
        int fraction = (int) (step >> FRACTION_SHIFT);
        int weight = previous - fraction;
        red += weight * (colors[node] & 0xFFFF);
        green += weight * (colors[node + 1] & 0xFFFF);
        blue += weight * (colors[node + 2] & 0xFFFF);
        previous = fraction;
        node += (int) step;
      }
      if (outputs == 1) {
        ColorSamples.set(to, out, depth, green / ONE);
      } else {
        ColorSamples.set(to, out, depth, red / ONE);
        ColorSamples.set(to, out + 1, depth, green / ONE);
        ColorSamples.set(to, out + 2, depth, blue / ONE);
      }
      if (alphas > 0) {
        ColorSamples.set(to, out + outputs, depth, ColorSamples.get(from, in + inputs, depth));
      }
    }
  }

  /** Returns the first corner of a pixel's cell, and sorts the steps across it, largest first. */
  private int locate(byte[] row, int at, int depth, long[] steps) {
    int node = 0;
    int stride = 3;
    for (int channel = 0; channel < inputs; channel++) {
      int scaled = ColorSamples.get(row, at + channel, depth) * cells;
      int cell = Math.min(scaled / ColorSamples.FULL, cells - 1);
      int fraction = (scaled - cell * ColorSamples.FULL + 1) >> 1;
      long step = (long) fraction << FRACTION_SHIFT | stride;
      for (int i = 0; i < channel; i++) {
        long other = steps[i];
        steps[i] = Math.max(other, step);
        step = Math.min(other, step);
      }
      steps[channel] = step;
      node += cell * stride;
      stride *= cells + 1;
    }
    return node;
  }
}
