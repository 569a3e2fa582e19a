package io.mipmill.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.core.result.Format;
import io.mipmill.internal.codec.Header;
import io.mipmill.internal.color.SourceColor;
import io.mipmill.internal.option.Sizes;
import io.mipmill.internal.pixel.Layout;
import io.mipmill.internal.pixel.Orientation;
import io.mipmill.internal.pixel.SampleType;
import io.mipmill.internal.pixel.Shape;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CascadeTest {
  private static final Header SOURCE =
      new Header(
          Format.PNG,
          new Shape(4000, 3000, Layout.RGB, 8),
          Orientation.UPRIGHT,
          SourceColor.SRGB,
          SampleType.Plain.DIRECT,
          1);

  /** The last size is made from a step of this width, where 0 is the source. */
  @ParameterizedTest(name = "{2}")
  @CsvSource({
    "1024 512, 1024, twice the size feeds",
    "1024 512 256, 512, the smallest that is large enough feeds",
    "1024 400 256, 1024, one that is too near is passed over",
    "1024 600, 0, less than twice does not feed",
    "160 64, 0, a small picture does not feed",
    "1024x1024:cover 256, 0, a crop does not feed",
    "1024 256x256:cover, 1024, a crop may be fed",
    "1024:exact 256, 0, an exact size does not feed",
    "1024 256:exact, 0, an exact size is not fed",
    "8000:enlarge 256, 0, an enlargement does not feed"
  })
  void choosesTheParent(String sizes, long parentWidth, String rule) {
    Limits none = new Limits(Long.MAX_VALUE, Long.MAX_VALUE);
    List<Step> steps =
        Plan.of(SOURCE, Sizes.parse(List.of(sizes.split(" ")), List.of()), none).steps();
    Step.Separable parent = ((Step.Separable) steps.get(steps.size() - 1)).parent();
    assertThat(parent == null ? 0 : parent.target().x().scaled()).as(rule).isEqualTo(parentWidth);
  }
}
