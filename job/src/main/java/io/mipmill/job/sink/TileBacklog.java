package io.mipmill.job.sink;

import io.mipmill.job.storage.Spool;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;

/** Tiles that wait on local disk for their turn to be stored. */
final class TileBacklog implements Closeable {
  private final Spool spool = new Spool();
  private final DataOutputStream out = new DataOutputStream(new BufferedOutputStream(spool));
  private long count;

  interface Receiver {
    void take(String path, byte[] content) throws IOException;
  }

  TileBacklog() throws IOException {}

  void add(String path, byte[] content) throws IOException {
    out.writeUTF(path);
    out.writeInt(content.length);
    out.write(content);
    count++;
  }

  void drain(Receiver receiver) throws IOException {
    out.flush();
    var in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(spool.rewind())));
    for (; count > 0; count--) {
      receiver.take(in.readUTF(), in.readNBytes(in.readInt()));
    }
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
