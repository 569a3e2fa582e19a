package io.mipmill.job.cli;

import io.mipmill.core.Resampler;
import java.awt.image.BufferedImage;

/**
 * Resizes a blank picture on another core while Spark starts, so that the first image finds the
 * native codecs and the classes loaded.
 */
final class WarmUp implements Runnable {
  private WarmUp() {}

  static void start() {
    Thread thread = new Thread(new WarmUp(), "mipmill-warm-up");
    thread.setDaemon(true);
    // The job meets any fault again, and reports it properly.
    thread.setUncaughtExceptionHandler((failed, fault) -> {});
    thread.start();
  }

  @Override
  public void run() {
    BufferedImage blank = new BufferedImage(480, 320, BufferedImage.TYPE_3BYTE_BGR);
    byte[] jpeg = Resampler.of("100%:format=jpeg").resize(blank).renditions().get(0).content();
    Resampler.of("300", "128x128:cover", "mip").resize(jpeg);
  }
}
