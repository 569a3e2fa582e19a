package io.mipmill.bench;

import io.mipmill.core.Resampler;
import io.mipmill.core.Worker;
import io.mipmill.core.result.Rendition;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import javax.imageio.ImageIO;
import net.coobird.thumbnailator.Thumbnails;

/**
 * The contenders that run in a bare thread pool. Arguments: {@code core|thumbnailator INPUT OUTPUT
 * SIZES jpeg|png}.
 */
final class JavaPeer {
  private JavaPeer() {}

  /** Makes one file for each size. */
  private interface Resizer {
    List<byte[]> resize(byte[] file) throws IOException;
  }

  public static void main(String[] args)
      throws IOException, InterruptedException, ExecutionException {
    ImageIO.setUseCache(false);
    Queue<Path> waiting = new ConcurrentLinkedQueue<>(Folders.pictures(Path.of(args[1])));
    List<Path> folders = new ArrayList<>();
    for (String size : args[3].split(",", -1)) {
      folders.add(Files.createDirectories(Path.of(args[2], size.replace(':', '-'))));
    }
    String suffix = args[4].equals("png") ? ".png" : "";
    Callable<Boolean> lane =
        () -> {
          Resizer resizer = resizer(args[0], args[3], args[4]);
          for (Path file = waiting.poll(); file != null; file = waiting.poll()) {
            List<byte[]> outputs = resizer.resize(Files.readAllBytes(file));
            for (int i = 0; i < outputs.size(); i++) {
              Files.write(folders.get(i).resolve(file.getFileName() + suffix), outputs.get(i));
            }
          }
          return true;
        };
    int cores = Runtime.getRuntime().availableProcessors();
    ExecutorService pool = Executors.newFixedThreadPool(cores);
    List<Future<Boolean>> lanes = pool.invokeAll(Collections.nCopies(cores, lane));
    pool.shutdown();
    for (Future<Boolean> ended : lanes) {
      ended.get();
    }
  }

  private static Resizer resizer(String name, String sizes, String format) {
    if (name.equals("core")) {
      Worker worker =
          Resampler.builder().sizes(sizes).options("format=" + format).build().newWorker();
      return file -> worker.resize(file).renditions().stream().map(Rendition::content).toList();
    }
    return file -> thumbnailator(file, sizes, format);
  }

  private static List<byte[]> thumbnailator(byte[] file, String sizes, String format)
      throws IOException {
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(file));
    int width = image.getWidth();
    int height = image.getHeight();
    List<byte[]> outputs = new ArrayList<>();
    for (String side : sizes.split(",", -1)) {
      double scale = Double.parseDouble(side) / Math.max(width, height);
      image =
          Thumbnails.of(image)
              .forceSize((int) Math.round(width * scale), (int) Math.round(height * scale))
              .asBufferedImage();
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      Thumbnails.of(image).scale(1).outputFormat(format).outputQuality(0.85).toOutputStream(out);
      outputs.add(out.toByteArray());
    }
    return outputs;
  }
}
