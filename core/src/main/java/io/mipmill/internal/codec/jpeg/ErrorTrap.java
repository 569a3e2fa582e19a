package io.mipmill.internal.codec.jpeg;

import com.sun.jna.Callback;
import com.sun.jna.CallbackReference;
import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.mipmill.internal.codec.natives.NativeCalls;
import io.mipmill.internal.pixel.ImageException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Catches the errors and warnings of one libjpeg compressor or decompressor. Its own handler would
 * end the process, so every call that can fail or allocates memory goes through here.
 */
final class ErrorTrap implements AutoCloseable {
  private static final int LONGEST_MESSAGE = 200;

  /** More than {@link #runSmall} calls take: those that write 512x512 pixels take up to 5 MB. */
  private static final int SMALL_WORK_BYTES = 8 << 20;

  private static final Map<Long, ErrorTrap> OPEN = new ConcurrentHashMap<>();

  /** Held here because JNA frees the native stub of a callback that is collected. */
  private static final WarningHandler ON_WARNING = ErrorTrap::onWarning;

  private static final Pointer ON_WARNING_STUB = CallbackReference.getFunctionPointer(ON_WARNING);

  /** JNA calls it by reflection. */
  public interface WarningHandler extends Callback {
    void invoke(long info);
  }

  /** Judges libjpeg's messages. */
  interface Listener {
    /** Takes an error that ended the work, and returns what to throw. */
    ImageException fail(String error);

    /** Takes a warning, and returns whether later ones still matter. */
    default boolean note(String warning) {
      return false;
    }
  }

  private final long info;
  private final Pointer manager;
  private final Listener listener;

  /** Sets up the error manager at {@code managerAddress} for an object not yet created. */
  ErrorTrap(long info, long managerAddress, Listener listener) {
    this.info = info;
    this.manager = new Pointer(LibJpeg.jpeg_std_error(managerAddress));
    this.listener = listener;
    manager.setPointer(LibJpeg.OUTPUT_MESSAGE, ON_WARNING_STUB);
    new Pointer(info).setPointer(LibJpeg.ERR, manager);
    OPEN.put(info, this);
  }

  /** Makes calls that read no coded data, so that no warning of theirs matters. */
  void run(NativeCalls calls) {
    silently(() -> trap(calls));
  }

  /**
   * The same for calls that can fail only for want of a few megabytes. A thread would add a fifth
   * to a small picture's time, so they get one only if that memory is not free just before.
   */
  void runSmall(NativeCalls calls) {
    silently(
        () -> {
          if (!calls.runHereIfFree(SMALL_WORK_BYTES)) {
            trap(calls);
          }
        });
  }

  private void trap(NativeCalls calls) {
    long usualHandler = arm();
    try {
      if (calls.run() != 0) {
        throw listener.fail(message());
      }
    } finally {
      manager.setLong(LibJpeg.ERROR_EXIT, usualHandler);
    }
  }

  private void silently(Runnable work) {
    // Any function that does nothing will do.
    manager.setLong(LibJpeg.OUTPUT_MESSAGE, NativeCalls.address("getpid"));
    try {
      work.run();
    } finally {
      manager.setPointer(LibJpeg.OUTPUT_MESSAGE, ON_WARNING_STUB);
      manager.setLong(LibJpeg.NUM_WARNINGS, 0);
    }
  }

  /** Calls a function whose one argument is the decompressor, and throws its error if any. */
  void call(String function) {
    long usualHandler = arm();
    try {
      long result = NativeCalls.runAlone(function, info);
      // A return leaves 1 in the lower half, which no aligned address has.
      if (result == info) {
        throw listener.fail(message());
      }
      if (manager.getLong(LibJpeg.NUM_WARNINGS) > 0) {
        // Either the listener has a fault already, or the thread had no memory to reach it.
        throw listener.fail("Insufficient memory");
      }
    } finally {
      manager.setLong(LibJpeg.ERROR_EXIT, usualHandler);
    }
  }

  /** Returns the handler to put back, since ending a Java thread would hang its task for good. */
  private long arm() {
    long usualHandler = manager.getLong(LibJpeg.ERROR_EXIT);
    manager.setLong(LibJpeg.ERROR_EXIT, NativeCalls.exitThread());
    return usualHandler;
  }

  @Override
  public void close() {
    OPEN.remove(info);
  }

  private static void onWarning(long info) {
    ErrorTrap trap = OPEN.get(info);
    if (trap != null && trap.listener.note(trap.message())) {
      // libjpeg reports a warning only while its count is 0, and is about to add 1.
      trap.manager.setLong(LibJpeg.NUM_WARNINGS, -1);
    }
  }

  private String message() {
    byte[] text = new byte[LONGEST_MESSAGE];
    Function.getFunction(manager.getPointer(LibJpeg.FORMAT_MESSAGE))
        .invokeVoid(new Object[] {info, text});
    return Native.toString(text, "US-ASCII");
  }
}
