package io.mipmill.internal.ifd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.twelvemonkeys.imageio.metadata.CompoundDirectory;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DirectoryWriterTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anotherReaderFollowsTheChain(boolean big) throws IOException {
    long far = big ? 5_000_000_000L : 3_000_000_000L;
    List<DirectoryWriter> pages =
        List.of(
            new DirectoryWriter(ByteOrder.LITTLE_ENDIAN),
            new DirectoryWriter(ByteOrder.LITTLE_ENDIAN));
    pages.get(0).putText(TIFF.TAG_ARTIST, "of an odd length");
    pages.get(1).putOffsets(TIFF.TAG_TILE_OFFSETS, 0, 0);
    long length = DirectoryWriter.headLength(pages, big);
    pages.get(1).putOffsets(TIFF.TAG_TILE_OFFSETS, length, far);
    byte[] head = DirectoryWriter.head(pages, big);

    assertThat(head).hasSize((int) length);
    CompoundDirectory read =
        (CompoundDirectory) new TIFFReader().read(new ByteArrayImageInputStream(head));
    assertThat(read.directoryCount()).isEqualTo(2);
    assertThat(read.getDirectory(0).getEntryById(TIFF.TAG_ARTIST).getValue())
        .isEqualTo("of an odd length");
    assertThat(read.getDirectory(1).getEntryById(TIFF.TAG_TILE_OFFSETS).getValue())
        .isEqualTo(new long[] {length, far});
  }

  @Test
  void aPositionPastFourGigabytesIsNeverCut() {
    DirectoryWriter page = new DirectoryWriter(ByteOrder.BIG_ENDIAN);
    page.putOffsets(TIFF.TAG_TILE_OFFSETS, 1L << 32);
    assertThatThrownBy(() -> DirectoryWriter.head(List.of(page), false))
        .hasMessageContaining("BigTIFF");
  }
}
