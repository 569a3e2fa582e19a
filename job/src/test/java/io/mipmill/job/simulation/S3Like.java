package io.mipmill.job.simulation;

import io.mipmill.job.simulation.Contents.Node;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSDataOutputStreamBuilder;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.functional.RemoteIterators;

/** S3 as S3A shows it: an atomic PUT, a flat listing, no folders, ETags and times in seconds. */
class S3Like extends CopyingStore {
  private static final Set<String> CAPABILITIES =
      Set.of(
          CommonPathCapabilities.ABORTABLE_STREAM,
          CommonPathCapabilities.ETAGS_AVAILABLE,
          CommonPathCapabilities.FS_MULTIPART_UPLOADER);

  @Override
  public boolean hasPathCapability(Path path, String capability) {
    return CAPABILITIES.contains(capability);
  }

  @Override
  boolean isFolder(Contents contents, String key) {
    return key.equals("/") || !contents.filesBelow(key).isEmpty();
  }

  @Override
  public boolean mkdirs(Path folder, FsPermission permission) {
    return true;
  }

  @Override
  LocatedFileStatus describe(Path path, Node file) {
    return new Tagged(path, file);
  }

  @Override
  public RemoteIterator<LocatedFileStatus> listFiles(Path folder, boolean recursive)
      throws IOException {
    Contents contents = client().read();
    if (!recursive || !isFolder(contents, key(folder))) {
      return super.listFiles(folder, recursive);
    }
    List<LocatedFileStatus> objects = new ArrayList<>();
    for (String key : contents.filesBelow(key(folder))) {
      Path path = makeQualified(new Path(key));
      objects.add(describe(path, require(contents, path)));
    }
    return RemoteIterators.remoteIteratorFromIterable(objects);
  }

  private static final class Tagged extends LocatedFileStatus implements EtagSource {
    private static final long serialVersionUID = 1L;

    private final String etag;

    Tagged(Path path, Node file) {
      super(
          new FileStatus(
              file.bytes().length, false, 1, 1 << 25, file.modified() / 1000 * 1000, path),
          new BlockLocation[0]);
      etag = DigestUtils.md5Hex(file.bytes());
    }

    @Override
    public String getEtag() {
      return etag;
    }
  }

  /** With the PUT that fails if the key exists, which S3A offers from Hadoop 3.4.2. */
  static final class Conditional extends S3Like {
    private static final String IF_ABSENT = "fs.option.create.conditional.overwrite";

    @Override
    public boolean hasPathCapability(Path path, String capability) {
      return capability.equals(IF_ABSENT) || super.hasPathCapability(path, capability);
    }

    @Override
    public FSDataOutputStreamBuilder<?, ?> createFile(Path path) {
      return new Put(path).create().overwrite(true);
    }

    private final class Put extends FSDataOutputStreamBuilder<FSDataOutputStream, Put> {
      Put(Path path) {
        super(Conditional.this, path);
      }

      @Override
      public Put getThisBuilder() {
        return this;
      }

      @Override
      public FSDataOutputStream build() throws IOException {
        Path path = getPath();
        if (!getOptions().getBoolean(IF_ABSENT, false)) {
          return Conditional.this.create(path, getFlags().contains(CreateFlag.OVERWRITE));
        }
        return upload(
            path,
            (before, bytes, now) -> {
              requireFree(before, path, false);
              return before.with(key(path), bytes, now);
            });
      }
    }
  }
}
