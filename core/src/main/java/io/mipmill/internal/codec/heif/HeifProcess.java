package io.mipmill.internal.codec.heif;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Native;
import io.mipmill.core.result.Format;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.codec.Faults;
import io.mipmill.internal.pixel.ImageException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URISyntaxException;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A small JVM that runs {@link HeifServer}. libheif ends its process when an allocation or an
 * assertion fails, which a damaged file can bring about, and no caller can catch that. A process
 * serves one picture at a time and is then kept for the next.
 */
final class HeifProcess {
  /** What an idle process holds beside the pages that it shares. */
  static final long OWN_BYTES = 24 << 20;

  private static final int BUFFER_BYTES = 64 << 10;
  private static final int KILLED = 128 + 9;

  /** The exit codes of a hang-up, an interrupt and a request to end. */
  private static final Set<Integer> ASKED_TO_END = Set.of(128 + 1, 128 + 2, 128 + 15);

  private static final List<String> JVM_OPTIONS =
      List.of(
          "-Xms4m",
          "-Xmx192m",
          "-XX:+UseSerialGC",
          "-XX:-UsePerfData",
          "-XX:+SuppressFatalErrorMessage",
          "-XX:-CreateCoredumpOnCrash");

  private static final Deque<HeifProcess> IDLE = new ConcurrentLinkedDeque<>();

  final DataInputStream replies;
  final DataOutputStream requests;
  private final @Nullable Process process;
  private final Thread companion;
  private volatile String lastWords = "";

  private HeifProcess(Process process) {
    this.process = process;
    this.replies =
        new DataInputStream(new BufferedInputStream(process.getInputStream(), BUFFER_BYTES));
    this.requests = new DataOutputStream(process.getOutputStream());
    this.companion = new Thread(() -> listen(process.getErrorStream()));
  }

  /** Serves on a thread of this JVM, and so without protection. */
  private HeifProcess(Pipe there, Pipe back) {
    this.process = null;
    this.replies =
        new DataInputStream(
            new BufferedInputStream(Channels.newInputStream(back.source()), BUFFER_BYTES));
    this.requests =
        new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(there.sink())));
    this.companion =
        new Thread(
            () ->
                HeifServer.serve(
                    Channels.newInputStream(there.source()),
                    Channels.newOutputStream(back.sink())));
  }

  /** Returns the process that was last at work, or a new one. */
  static HeifProcess take() {
    for (HeifProcess idle = IDLE.pollFirst(); idle != null; idle = IDLE.pollFirst()) {
      if (idle.process == null || idle.process.isAlive()) {
        return idle;
      }
      idle.end();
    }
    return start();
  }

  /** Where no JVM can be started, as from a jar inside a jar, a thread has to do. */
  static HeifProcess start() {
    try {
      return new HeifProcess(launch()).greeted();
    } catch (IOException | URISyntaxException | IllegalArgumentException noProcess) {
      return onThread();
    }
  }

  static HeifProcess onThread() {
    try {
      return new HeifProcess(Pipe.open(), Pipe.open()).greeted();
    } catch (IOException e) {
      throw new ImageException(Reason.TOO_LARGE, "libheif cannot be started: " + e.getMessage(), e);
    }
  }

  private static Process launch() throws IOException, URISyntaxException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(JVM_OPTIONS);
    System.getProperties().stringPropertyNames().stream()
        .filter(name -> name.startsWith("jna.") || name.equals("java.io.tmpdir"))
        .forEach(name -> command.add("-D" + name + "=" + System.getProperty(name)));
    command.addAll(
        List.of(
            "-cp",
            home(HeifServer.class) + File.pathSeparator + home(Native.class),
            HeifServer.class.getName()));
    ProcessBuilder builder = new ProcessBuilder(command);
    // Agents and heap sizes there are meant for the executor.
    builder
        .environment()
        .keySet()
        .removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
    return builder.start();
  }

  private static File home(Class<?> type) throws IOException, URISyntaxException {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    if (source == null || source.getLocation() == null) {
      throw new IOException(type + " comes from no file");
    }
    return new File(source.getLocation().toURI());
  }

  /** Waits until the server is ready. A JVM may print warnings before it. */
  private HeifProcess greeted() throws IOException {
    companion.setName("mipmill-libheif");
    companion.setDaemon(true);
    companion.start();
    try {
      for (long last = 0; last != HeifServer.GREETING; ) {
        last = last << 8 | replies.readUnsignedByte();
      }
      return this;
    } catch (IOException e) {
      end();
      throw e;
    }
  }

  private void listen(InputStream errors) {
    try (BufferedReader lines = new BufferedReader(new InputStreamReader(errors, UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        lastWords = line.isBlank() ? lastWords : line.strip();
      }
    } catch (IOException ended) {
      // There is no more to hear.
    }
  }

  /** Gives back a process that waits for its next picture. */
  void release() {
    IDLE.addFirst(this);
  }

  /** Ends a process that has broken off, and returns why it did. */
  ImageException failure(Format format) {
    int code = -1;
    try {
      if (process != null && process.waitFor(5, TimeUnit.SECONDS)) {
        code = process.exitValue();
        companion.join(1000);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    end();
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted while decoding");
    }
    if (code == KILLED || lastWords.matches(".*(bad_alloc|OutOfMemory).*")) {
      return new ImageException(
          Reason.TOO_LARGE, "memory ran out while libheif read this " + format);
    }
    if (ASKED_TO_END.contains(code)) {
      return new ImageException(Reason.IO, "the process that read this " + format + " was stopped");
    }
    String words = lastWords.substring(Math.max(0, lastWords.length() - 120));
    return Faults.corrupt(format, "libheif broke down on it (exit code " + code + ") " + words);
  }

  void end() {
    if (process != null) {
      process.destroyForcibly();
    }
    try (replies;
        requests) {
      requests.flush();
    } catch (IOException gone) {
      // Nothing was left to say to it.
    }
  }
}
