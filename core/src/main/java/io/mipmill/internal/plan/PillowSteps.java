package io.mipmill.internal.plan;

import io.mipmill.internal.codec.Header;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.filter.Filter;
import io.mipmill.internal.option.Match;
import io.mipmill.internal.option.Method;
import io.mipmill.internal.option.PictureOptions;
import io.mipmill.internal.option.PictureOptions.OutputChannels;
import io.mipmill.internal.pillow.PillowAxis;
import io.mipmill.internal.pillow.PillowFilter;
import io.mipmill.internal.pillow.PillowResize;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Shape;
import io.mipmill.internal.resample.WorkingSpace;

/** Plans a size that matches Pillow, which takes stored values as they lie. */
final class PillowSteps {
  private PillowSteps() {}

  static Step.Matched of(Target target, Header header) {
    PictureOptions options = target.options();
    Shape source = header.shape();
    PillowFilter filter = filter(options.method());
    PillowAxis columns = axis(source.width(), target.x());
    PillowAxis rows = axis(source.height(), target.y());
    Layout layout =
        Layout.of(
            source.layout().hasColor() && options.output().channels() != OutputChannels.GRAY,
            source.layout().hasAlpha());
    boolean keeps = options.output().keepColor() && header.color().profile() != null;
    return new Step.Matched(
        target,
        new WorkingSpace(layout, keeps ? header.color() : SourceColor.SRGB, false, keeps, false),
        options.match() == Match.PILLOW13
            ? PillowResize.ofVersion13(filter, columns, rows)
            : PillowResize.of(filter, columns, rows));
  }

  private static PillowAxis axis(int source, Frame frame) {
    return new PillowAxis(source, frame.scaled(), frame.crop(), frame.visible());
  }

  /** The options have been checked to name one of Pillow's. */
  private static PillowFilter filter(Method method) {
    if (!(method instanceof Method.Filtered filtered)) {
      return PillowFilter.NEAREST;
    }
    if (filtered.filter() instanceof Filter.Fixed fixed) {
      return fixed == Filter.Fixed.BOX ? PillowFilter.BOX : PillowFilter.TRIANGLE;
    }
    return filtered.filter() instanceof Filter.Cubic ? PillowFilter.CATROM : PillowFilter.LANCZOS3;
  }
}
