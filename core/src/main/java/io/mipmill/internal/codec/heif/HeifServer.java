package io.mipmill.internal.codec.heif;

import com.sun.jna.NativeLibrary;
import io.mipmill.internal.codec.natives.NativeBlock;
import io.mipmill.internal.pixel.ImageException;
import io.mipmill.internal.pixel.RowReader;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * Reads pictures with libheif for a {@link HeifProcess}, until its input ends. For each picture:
 *
 * <ol>
 *   <li>it is sent the length and the bytes of a file, and answers with a {@link HeifDescription};
 *   <li>it is sent false, or true and a {@link HeifImage.Request}, which it answers with the rows.
 * </ol>
 *
 * Each answer begins with true, or is false and a {@link HeifError}, which ends the picture.
 */
final class HeifServer {
  /** Has bytes that no text has. */
  static final long GREETING = 0x00ff_6865_6966_ff00L;

  private static final int BUFFER_BYTES = 64 << 10;
  private static final long IDLE_MILLIS = 30_000;
  private static final int STANDARD_OUTPUT = 1;
  private static final int STANDARD_ERROR = 2;
  private static final int LIMIT_OF_CORE_FILES = 4;

  private static volatile boolean busy;
  private static volatile boolean wanted;

  private HeifServer() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    // The codecs print as they please, so the answers get a descriptor of their own.
    OutputStream answers = new FileOutputStream("/proc/self/fd/" + STANDARD_OUTPUT);
    NativeLibrary process = NativeLibrary.getProcess();
    process.getFunction("dup2").invokeInt(new Object[] {STANDARD_ERROR, STANDARD_OUTPUT});
    process.getFunction("setrlimit").invokeInt(new Object[] {LIMIT_OF_CORE_FILES, new long[2]});
    Thread server = new Thread(() -> serve(System.in, answers));
    server.setDaemon(true);
    server.setUncaughtExceptionHandler((thread, fault) -> System.err.println(fault));
    server.start();
    do {
      wanted = false;
      server.join(IDLE_MILLIS);
    } while (server.isAlive() && (busy || wanted));
    Runtime.getRuntime().halt(0);
  }

  static void serve(InputStream requests, OutputStream answers) {
    try (DataInputStream in = new DataInputStream(requests);
        DataOutputStream out =
            new DataOutputStream(new BufferedOutputStream(answers, BUFFER_BYTES))) {
      LibHeif heif = LibHeif.load();
      out.writeLong(GREETING);
      while (true) {
        out.flush();
        busy = false;
        long length = in.readLong();
        busy = true;
        try (NativeBlock file = receive(in, length);
            HeifImage image = new HeifImage(heif, file)) {
          answer(image, in, out);
        } catch (HeifError e) {
          out.writeBoolean(false);
          e.write(out);
        }
        wanted = true;
      }
    } catch (IOException noMoreRequests) {
      // The other side has gone.
    }
  }

  private static NativeBlock receive(DataInputStream in, long length) throws IOException {
    NativeBlock file;
    try {
      file = new NativeBlock(length);
    } catch (ImageException noMemory) {
      in.skipNBytes(length);
      throw new HeifError(HeifError.MEMORY_ERROR, 0, String.valueOf(noMemory.getMessage()), "");
    }
    try {
      byte[] part = new byte[BUFFER_BYTES];
      for (long at = 0; at < length; at += part.length) {
        int count = (int) Math.min(part.length, length - at);
        in.readFully(part, 0, count);
        file.pointer().write(at, part, 0, count);
      }
      return file;
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  private static void answer(HeifImage image, DataInputStream in, DataOutputStream out)
      throws IOException {
    HeifDescription description = image.describe();
    out.writeBoolean(true);
    description.write(out);
    out.flush();
    if (in.readBoolean()) {
      HeifImage.Request request = HeifImage.Request.read(in);
      RowReader rows = image.decode(description.shape(request.color()), request);
      out.writeBoolean(true);
      byte[] row = new byte[rows.shape().rowBytes()];
      for (int y = 0; y < rows.shape().height(); y++) {
        rows.read(row);
        out.write(row);
      }
    }
  }
}
