package io.mipmill.internal.codec.natives;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.mipmill.core.result.Reason;
import io.mipmill.internal.pixel.ImageException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Calls of C functions whose error handler must not return. Java cannot longjmp, so they run on a
 * thread of their own, and the handler is {@link #exitThread}.
 *
 * <p>A thread starts with one function of one argument, and costs as much as a small picture. So
 * each call is made a context of the C library that goes on to the next, and one thread runs them
 * all. They run on a stack that the JVM does not know, and must not call back into Java.
 */
public final class NativeCalls {
  /** The larger {@code ucontext_t}, that of arm64, rounded up. */
  private static final int CONTEXT_BYTES = 4608;

  // Offsets in ucontext_t, the same on x86-64 and arm64.
  private static final int NEXT_CONTEXT = 8;
  private static final int STACK_START = 16;
  private static final int STACK_LENGTH = 32;

  private static final int STACK_BYTES = 96 << 10;

  /** The contexts share a stack, but each keeps a few words at a top of its own. */
  private static final int STACK_TOP_BYTES = 128;

  private static final int ARGUMENTS = 3;
  private static final Map<String, Function> FUNCTIONS = new ConcurrentHashMap<>();

  static {
    Native.register(NativeCalls.class, NativeCode.bundled());
  }

  private final List<Call> calls = new ArrayList<>();

  /** Where {@code stores}, the second argument is a value that the call needs the address of. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Call(Function function, long[] arguments, boolean stores) {}

  /** Returns the address of a function of the bundled library, or of the C library. */
  public static long address(String function) {
    return Pointer.nativeValue(function(function));
  }

  private static Function function(String name) {
    return FUNCTIONS.computeIfAbsent(name, NativeCode.bundled()::getFunction);
  }

  /** Returns the error handler. Its argument, which must not be 0, becomes the result of a run. */
  public static long exitThread() {
    return address("pthread_exit");
  }

  /** Adds a call with at most three integers or pointers. */
  public NativeCalls call(String function, long... arguments) {
    calls.add(new Call(function(function), Arrays.copyOf(arguments, ARGUMENTS), false));
    return this;
  }

  /** Adds a store of the low bytes of a value, between the calls before and after it. */
  public NativeCalls store(long address, long value, int bytes) {
    calls.add(new Call(function("memcpy"), new long[] {address, value, bytes}, true));
    return this;
  }

  /** Makes the calls added since the last run. Returns 0, or the error handler's argument. */
  public long run() {
    call("pthread_exit", 0);
    int count = calls.size();
    int values = count * CONTEXT_BYTES;
    int stack = values + count * 2 * Long.BYTES;
    try (NativeBlock block =
        new NativeBlock(stack + STACK_BYTES + (long) count * STACK_TOP_BYTES)) {
      ByteBuffer view = block.view();
      long start = block.address();
      for (int i = 0; i < count; i++) {
        int at = i * CONTEXT_BYTES;
        getcontext(start + at);
        view.putLong(at + NEXT_CONTEXT, start + at + CONTEXT_BYTES);
        view.putLong(at + STACK_START, start + stack);
        view.putLong(at + STACK_LENGTH, STACK_BYTES + (long) i * STACK_TOP_BYTES);
        Call call = calls.get(i);
        long[] given = call.arguments;
        int value = values + i * Long.BYTES;
        view.putLong(value, given[1]);
        long second = call.stores ? start + value : given[1];
        makecontext(
            start + at, Pointer.nativeValue(call.function), ARGUMENTS, given[0], second, given[2]);
      }
      return runAlone("setcontext", start);
    } finally {
      calls.clear();
    }
  }

  /**
   * Makes the calls on the caller's thread if so much memory is free, and returns whether it did.
   * This is for calls that need less than that, and have no other cause to fail.
   */
  public boolean runHereIfFree(long bytes) {
    long reserve = Native.malloc(bytes);
    if (reserve == 0) {
      return false;
    }
    Native.free(reserve);
    for (Call call : calls) {
      long[] given = call.arguments;
      Object second = call.stores ? new long[] {given[1]} : given[1];
      call.function.invokeVoid(new Object[] {given[0], second, given[2]});
    }
    calls.clear();
    return true;
  }

  /**
   * Makes one call on an ordinary stack, from which it may call back into Java. Returns what the
   * function returned, or the error handler's argument.
   */
  public static long runAlone(String function, long argument) {
    long[] thread = new long[1];
    if (pthread_create(thread, 0, address(function), argument) != 0) {
      throw new ImageException(Reason.TOO_LARGE, "no thread can be started for a native codec");
    }
    long[] result = new long[1];
    pthread_join(thread[0], result);
    return result[0];
  }

  private static native int getcontext(long context);

  private static native void makecontext(
      long context, long function, int count, long first, long second, long third);

  private static native int pthread_create(
      long[] thread, long attributes, long function, long argument);

  private static native int pthread_join(long thread, long[] result);
}
