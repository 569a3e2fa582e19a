package io.mipmill.internal.codec.jpeg;

import io.mipmill.internal.codec.Input;
import io.mipmill.internal.codec.natives.NativeBlock;
import io.mipmill.internal.codec.natives.NativeCalls;
import java.nio.ByteBuffer;

/** One decompressor of libjpeg-turbo, with its copy of the file. */
final class TurboDecompressor implements AutoCloseable {
  private static final int ERROR_MANAGER = LibJpeg.DECOMPRESS_BYTES;

  /** Where the caller's own bytes start in {@link #state}. */
  static final int SPARE = ERROR_MANAGER + LibJpeg.ERROR_MANAGER_BYTES;

  final long info;
  final ByteBuffer state;
  final ErrorTrap trap;

  private final NativeBlock file;
  private final NativeBlock block;

  TurboDecompressor(Input input, Preamble preamble, long spareBytes, Damage damage) {
    file = NativeBlock.copyOf(preamble.tidied(), input, preamble.dataStart());
    try {
      block = new NativeBlock(SPARE + spareBytes);
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
    info = block.address();
    state = block.view().put(0, new byte[ERROR_MANAGER]);
    trap = new ErrorTrap(info, info + ERROR_MANAGER, damage);
  }

  /** Returns the calls that create it and read the header, for the caller to add to and run. */
  NativeCalls opening() {
    return new NativeCalls()
        .call("jpeg_CreateDecompress", info, LibJpeg.VERSION, LibJpeg.DECOMPRESS_BYTES)
        .call("jpeg_mem_src", info, file.address(), file.size())
        .call("jpeg_consume_input", info);
  }

  @Override
  public void close() {
    LibJpeg.jpeg_destroy(block.address());
    trap.close();
    block.close();
    file.close();
  }
}
