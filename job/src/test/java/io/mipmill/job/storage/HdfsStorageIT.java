package io.mipmill.job.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mipmill.job.testing.HdfsServer;
import io.mipmill.job.testing.S3Server;
import java.io.IOException;
import java.nio.file.Path;
import java.security.PrivilegedExceptionAction;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.security.UserGroupInformation;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class HdfsStorageIT extends StorageContract {
  private static HdfsServer hdfs;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    hdfs = new HdfsServer(folder);
  }

  @AfterAll
  static void stop() {
    hdfs.close();
  }

  @Override
  Configuration configuration() {
    var configuration = new Configuration();
    configuration.set(Connections.PATIENCE, "1s");
    return configuration;
  }

  @Override
  String base() {
    return hdfs.uri();
  }

  @Test
  void oneOfManyWritersWins() {
    assertThatOneOfManyWritersWins();
  }

  @Test
  void aPlaceHasOneSpellingThroughAnyHostNameOrMountPoint() throws IOException {
    put("file", "old");
    Configuration configuration = configuration();
    configuration.set("fs.viewfs.mounttable.view.link./data", folder.toString());
    Storage viewing = Storage.of(configuration);
    String byName = folder.toString().replace("127.0.0.1", "LocalHost");

    for (String spelling : List.of(byName, "viewfs://view/data")) {
      assertThat(viewing.canonical(viewing.locate(spelling + "/not/yet")))
          .isEqualTo(folder.resolve("not/yet"));
    }
    viewing.put(viewing.locate("viewfs://view/data/file"), new byte[7]);
    assertThat(storage.descendants(folder, null)).extracting(Entry::length).containsExactly(7L);
  }

  @Test
  void clashesBetweenFilesAndFoldersFailAlone() throws IOException {
    assertThatClashesFailAlone();
  }

  @Test
  void aColonFailsAlone() {
    assertThatThrownBy(() -> put("a:b", ""))
        .isInstanceOf(FileFault.class)
        .hasMessageEndingWith("/a:b: HDFS allows no colon in a name");
  }

  @Test
  void anExhaustedQuotaFailsTheJob() throws IOException {
    put("first", "content");
    hdfs.client().setQuota(folder.hadoopPath(), 100, 1000);

    assertThatThrownBy(() -> put("second", "content"))
        .isInstanceOf(StoreFault.class)
        .hasMessageContaining("DiskSpace quota")
        .hasMessageNotContaining("Gave up");
    assertThat(paths(storage.descendants(folder, null))).containsExactly("first");
  }

  @Test
  void aDeniedSourceFailsAloneAndADeniedOutputFailsTheJob() throws Exception {
    Entry file = put("locked/file", "content");
    hdfs.client().setPermission(file.location().parent().hadoopPath(), new FsPermission("700"));
    PrivilegedExceptionAction<List<Entry>> asStranger =
        () -> {
          Storage stranger = Storage.of(configuration());
          assertThatThrownBy(() -> stranger.read(file))
              .isInstanceOfSatisfying(FileFault.class, e -> assertThat(e.isDenied()).isTrue());
          assertThatThrownBy(() -> stranger.put(folder.resolve("new"), new byte[0]))
              .isInstanceOf(StoreFault.class)
              .hasMessageContaining("Permission denied");
          return stranger.descendants(folder, null).toList();
        };

    assertThat(UserGroupInformation.createRemoteUser("stranger").doAs(asStranger))
        .singleElement()
        .satisfies(entry -> assertThat(entry.problem()).contains("/locked: Permission denied"));
  }

  @Test
  @Timeout(30)
  void aDeadNameNodeFailsTheJob() {
    assertThatThrownBy(
            () -> InputRoot.find(storage, "hdfs://127.0.0.1:" + S3Server.freePort() + "/a"))
        .isInstanceOf(StoreFault.class)
        .hasMessageContainingAll("Connection refused", "Gave up after");
  }
}
