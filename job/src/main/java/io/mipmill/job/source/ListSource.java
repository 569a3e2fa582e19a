package io.mipmill.job.source;

import io.mipmill.core.result.Reason;
import io.mipmill.job.charset.Text;
import io.mipmill.job.listing.Body;
import io.mipmill.job.listing.Item;
import io.mipmill.job.listing.Listing;
import io.mipmill.job.listing.PathFilter;
import io.mipmill.job.listing.Tree;
import io.mipmill.job.settings.JobSettings;
import io.mipmill.job.storage.Entry;
import io.mipmill.job.storage.Location;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.storage.StoreFault;
import io.mipmill.job.summary.JobException;
import java.io.IOException;
import java.io.LineNumberReader;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.stream.Stream;

/** Each file is text, with the path or URI of an image on each line. */
record ListSource(Storage storage, JobSettings settings, PathFilter filter) implements Source {
  @Override
  public Listing files(Tree inputs) {
    return inputs.list(item -> !(item.body() instanceof Body.Ignored));
  }

  /** In two steps, so that all cores share the one request per line. */
  @Override
  public Listing items(Listing files) {
    return files.expand(this::lines, filter).lookUp(new Links(storage)::lookUp, filter);
  }

  @Override
  public Reader open() {
    return new WholeFileReader(storage, settings.resampler().maxBytes());
  }

  private Stream<Item> lines(Item list) throws IOException {
    if (list.body() instanceof Body.Gap gap) {
      throw new JobException("Cannot read a list: " + gap.message());
    }
    if (!list.isReadable()) {
      return Stream.of(list);
    }
    LineNumberReader reader = Text.reader(storage.open(list.file()));
    return Stream.iterate(next(reader, list), Optional::isPresent, last -> next(reader, list))
        .map(line -> Text.unquote(Text.trim(line.orElseThrow())))
        .filter(line -> !line.isEmpty())
        .map(line -> item(list, line));
  }

  /** Closes the reader at its end. */
  private static Optional<String> next(LineNumberReader reader, Item list) {
    try {
      String line = reader.readLine();
      if (line == null) {
        reader.close();
      } else if (Text.isGarbled(line)) {
        reader.close();
        throw new JobException(
            "Line %s of the list %s is not UTF-8 or UTF-16 text. Save the list as UTF-8."
                .formatted(reader.getLineNumber(), list.uri()));
      }
      return Optional.ofNullable(line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A relative line starts at the list's folder, and a file below that is named from there. */
  private Item item(Item list, String line) {
    Location folder = list.file().location().parent();
    try {
      Location file = new Links(storage).locate(folder, line);
      String path = Links.nameOf(folder, file);
      return new Item(path, list.input(), Entry.file(file, 0, 0, ""), new Body.WholeFile());
    } catch (StoreFault e) {
      // No store was asked: the line itself is wrong, and may stand for any source.
      return list.as(storage.redact(line), new Body.Gap(Reason.IO, String.valueOf(e.getMessage())));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
