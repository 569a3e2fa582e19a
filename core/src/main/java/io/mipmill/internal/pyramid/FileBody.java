package io.mipmill.internal.pyramid;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.function.Supplier;

/**
 * The bytes of a file that need not be in memory.
 *
 * @param opener reads them from the start each time
 */
public record FileBody(long length, Supplier<InputStream> opener) {

  public static FileBody of(byte[] bytes) {
    return new FileBody(bytes.length, () -> new ByteArrayInputStream(bytes));
  }
}
