package io.mipmill.job.table;

import io.mipmill.core.result.Reason;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import io.mipmill.job.parquet.GroupBytes;
import io.mipmill.job.parquet.PortableSchema;
import io.mipmill.job.source.Sample;
import io.mipmill.job.source.Source;
import io.mipmill.job.source.SourceFault;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the files that rows point at, and adds each row's kept columns. */
record LinkReader(Source.Reader files, List<PortableSchema> keptByTable) implements Source.Reader {
  @Override
  public Optional<Sample> read(Item item) throws IOException {
    Optional<Sample> image = files.read(asFile(item));
    if (image.isEmpty()) {
      throw new SourceFault(Reason.UNSUPPORTED, "The file " + item.uri() + " is no image.");
    }
    if (!(item.body() instanceof Body.Linked link) || link.kept().isEmpty()) {
      return image;
    }
    byte[] kept = Base64.getDecoder().decode(link.kept());
    return Optional.of(
        new Sample(
            image.get().content(),
            Map.of(),
            GroupBytes.toGroup(kept, keptByTable.get(link.table()).type())));
  }

  /** A row says that it is one, and is not passed over in silence if it is not. */
  @Override
  public boolean isImage(Item item) {
    return true;
  }

  @Override
  public byte[] head(Item item, int length) throws IOException {
    return files.head(asFile(item), length);
  }

  /** The file's own name tells its format; the row's key need not. */
  private static Item asFile(Item item) {
    return item.as(item.file().location().name(), new Body.WholeFile());
  }

  @Override
  public void close() throws IOException {
    files.close();
  }
}
