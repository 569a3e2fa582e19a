package io.mipmill.job.storage;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;

class HadoopDefaultsTest {
  @Test
  void whatTheUserHasSetIsKept() {
    var configuration = new Configuration();
    assertThat(HadoopDefaults.applyTo(configuration))
        .containsEntry("fs.s3a.retry.limit", "3")
        .containsEntry("fs.s3a.audit.enabled", "false");

    var own = new Configuration(false);
    own.set("fs.s3a.retry.limit", "7");
    own.set("fs.s3a.audit.service.classname", "com.example.Auditor");
    assertThat(HadoopDefaults.applyTo(own))
        .containsEntry("fs.s3a.retry.limit", "7")
        .doesNotContainKey("fs.s3a.audit.enabled");
  }
}
