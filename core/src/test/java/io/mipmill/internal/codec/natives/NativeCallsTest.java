package io.mipmill.internal.codec.natives;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(OS.LINUX)
class NativeCallsTest {
  @Test
  void callsThatLackMemoryAreLeftForAThreadOfTheirOwn() {
    try (NativeBlock block = new NativeBlock(Integer.BYTES)) {
      block.view().putInt(0, 0);
      NativeCalls calls = fill(block);
      assertThat(calls.runHereIfFree(Long.MAX_VALUE)).isFalse();
      assertThat(block.view().getInt(0)).isZero();
      assertThat(calls.run()).isZero();
      assertThat(block.view().getInt(0)).isEqualTo(0x07071234);
    }
  }

  @Test
  void callsOnTheCallersThreadKeepTheirOrder() {
    try (NativeBlock block = new NativeBlock(Integer.BYTES)) {
      assertThat(fill(block).runHereIfFree(1024)).isTrue();
      assertThat(block.view().getInt(0)).isEqualTo(0x07071234);
    }
  }

  private static NativeCalls fill(NativeBlock block) {
    return new NativeCalls()
        .call("memset", block.address(), 7, Integer.BYTES)
        .store(block.address(), 0x1234, Short.BYTES);
  }
}
