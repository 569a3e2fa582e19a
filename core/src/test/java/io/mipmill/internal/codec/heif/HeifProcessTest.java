package io.mipmill.internal.codec.heif;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.mipmill.core.Resampler;
import io.mipmill.core.result.Outcome;
import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.api.Test;

class HeifProcessTest {
  @Test
  void aThreadServesWhereNoProcessCanBeStarted() throws IOException {
    byte[] file;
    try (InputStream in =
        getClass().getResourceAsStream("/io/mipmill/internal/codec/registry/rgb.plain.avif")) {
      file = in.readAllBytes();
    }
    Resampler resampler = Resampler.of("16:format=png");
    Outcome inProcess = resampler.resize(file);
    assumeTrue(
        inProcess instanceof Outcome.Resized || "true".equals(System.getenv("CI")), "no libheif");
    HeifProcess thread = HeifProcess.onThread();
    thread.release();

    assertThat(resampler.resize(file).renditions().get(0).content())
        .isEqualTo(inProcess.renditions().get(0).content());
    // Had it broken off, another would have taken its place.
    assertThat(HeifProcess.take()).isSameAs(thread);
    thread.end();
  }
}
