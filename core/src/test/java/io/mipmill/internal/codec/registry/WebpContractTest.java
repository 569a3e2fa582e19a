package io.mipmill.internal.codec.registry;

import io.mipmill.core.result.Format;

class WebpContractTest extends ReaderContract {
  WebpContractTest() {
    super(Format.WEBP, Sample.exact("rgba.lossless.webp"), Sample.lossy("rgb.lossy.webp", 16));
  }
}
