package io.mipmill.job.storage;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.job.testing.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;

class HadoopDefaultsTest {
  @Test
  void theManualListsEverySettingThatIsChanged() throws IOException {
    Map<String, String> listed =
        Pattern.compile("(?m)^\\| `((?:fs|dfs|ipc)\\.[^`]+)` \\| `([^`]+)` \\|")
            .matcher(Files.readString(Project.file("docs/stores.md")))
            .results()
            .collect(Collectors.toMap(row -> row.group(1), row -> row.group(2)));

    assertThat(listed).isEqualTo(HadoopDefaults.applyTo(new Configuration(false)));
  }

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
