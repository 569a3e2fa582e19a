package io.mipmill;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.mipmill.job.testing.Project;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final Set<String> PUBLIC_PACKAGES =
      Set.of("io.mipmill.core", "io.mipmill.core.result", "io.mipmill.spark");
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.mipmill");

  @Test
  void packagesFormNoCycle() {
    slices().matching("io.mipmill.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void coreKnowsNothingOfSparkHadoopOrTheJob() {
    noClasses()
        .that()
        .resideInAnyPackage("io.mipmill.core..", "io.mipmill.internal..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.spark..",
            "org.apache.hadoop..",
            "scala..",
            "io.mipmill.job..",
            "io.mipmill.spark..")
        .check(CLASSES);
  }

  @Test
  void theJobResizesThroughThePublicApiOfCore() {
    noClasses()
        .that()
        .resideInAnyPackage("io.mipmill.job..", "io.mipmill.spark..", "io.mipmill.python..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.mipmill.internal..")
        .check(CLASSES);
  }

  @Test
  void theCommandLineRunsTheJobThroughThePublicApi() {
    noClasses()
        .that()
        .resideInAPackage("io.mipmill.cli")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.mipmill.job", "io.mipmill.job.settings", "io.mipmill.job.summary")
        .check(CLASSES);
  }

  @Test
  void importsGoFromTheCommandLineToTheApiToTheJob() {
    noClasses()
        .that()
        .resideInAPackage("io.mipmill.job..")
        .and()
        .doNotHaveFullyQualifiedName("io.mipmill.job.cli.Main")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.mipmill.spark..", "io.mipmill.cli..")
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAPackage("io.mipmill.spark..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.mipmill.cli..")
        .check(CLASSES);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  /** Scala's collections differ between the Spark versions that one jar has to run on. */
  @Test
  void publicSignaturesNameNoInternalOrScalaType() {
    assertThat(publicSignatures())
        .isNotEmpty()
        .noneMatch(line -> line.matches(".*\\b(io\\.mipmill\\.(internal|job)|scala)\\..*"));
  }

  @Test
  void thePublicApiIsThatPromised() throws IOException {
    Project.assertListing(
        "api.txt",
        publicSignatures().stream()
            .map(line -> line.replaceAll("java\\.(lang|util)\\.(?=\\p{Upper})", ""))
            .toList());
  }

  private static List<String> publicSignatures() {
    return CLASSES.stream()
        .filter(type -> PUBLIC_PACKAGES.contains(type.getPackageName()))
        .map(JavaClass::reflect)
        .filter(ArchitectureTest::isVisible)
        .flatMap(ArchitectureTest::signatures)
        .toList();
  }

  private static Stream<String> signatures(Class<?> type) {
    Stream<String> supertypes =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Arrays.stream(type.getGenericInterfaces()))
            .map(supertype -> supertype.getTypeName());
    // Later versions of Java mention sealing, earlier ones do not.
    String declaration =
        type.toGenericString().replace("sealed ", "") + " : " + supertypes.toList();
    return Stream.of(
            Stream.of(declaration),
            visible(type.getDeclaredFields()).map(Field::toGenericString),
            visible(type.getDeclaredConstructors()).map(Constructor::toGenericString),
            visible(type.getDeclaredMethods()).map(Method::toGenericString))
        .flatMap(lines -> lines);
  }

  private static <M extends Member> Stream<M> visible(M[] members) {
    return Arrays.stream(members)
        .filter(member -> !member.isSynthetic())
        .filter(member -> (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0);
  }

  private static boolean isVisible(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }
}
