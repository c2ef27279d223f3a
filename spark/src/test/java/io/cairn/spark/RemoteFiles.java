package io.cairn.spark;

import java.io.IOException;
import java.net.URI;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** A Hadoop file system on the local disk that Cairn does not know for local. */
public final class RemoteFiles extends RawLocalFileSystem {
  static final AtomicLong OPENED = new AtomicLong();

  @Override
  public URI getUri() {
    return URI.create("remote:///");
  }

  @Override
  public org.apache.hadoop.fs.FSDataInputStream open(org.apache.hadoop.fs.Path file, int bufferSize)
      throws IOException {
    OPENED.addAndGet(file.getName().startsWith("_") ? 1 : 0);
    return super.open(file, bufferSize);
  }

  /** The parent would start a process for each file. */
  @Override
  public void setPermission(
      org.apache.hadoop.fs.Path file, org.apache.hadoop.fs.permission.FsPermission permission) {}
}
