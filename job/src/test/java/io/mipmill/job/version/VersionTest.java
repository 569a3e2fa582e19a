package io.mipmill.job.version;

import static org.assertj.core.api.Assertions.assertThat;

import io.mipmill.job.testing.Project;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;

class VersionTest {
  @Test
  void isThatOfTheBuild() throws Exception {
    Document pom =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(Project.file("pom.xml").toFile());
    assertThat(Version.current())
        .isEqualTo(XPathFactory.newDefaultInstance().newXPath().evaluate("/project/version", pom));
  }
}
