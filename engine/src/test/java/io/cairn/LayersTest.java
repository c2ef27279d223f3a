package io.cairn;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** States which way the internal packages depend on each other. */
class LayersTest {
  /** From the bottom up. A package may use those of its own layer and below, but in no cycle. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("term", "scratch"),
          List.of("input", "text", "rules", "format"),
          List.of("store", "segment"),
          List.of("facts"),
          List.of("write", "check", "search", "infer", "eval"),
          List.of("rank", "explore", "connect", "functions"),
          List.of("sparql", "bridge"),
          List.of("update"),
          List.of("dataset"));

  private static final JavaClasses ENGINE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.cairn");

  @Test
  void noPackageUsesAHigherLayer() {
    for (int i = 1; i < LAYERS.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(LAYERS.subList(0, i)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(LAYERS.subList(i, i + 1)))
          .check(ENGINE);
    }
  }

  private static String[] packages(List<List<String>> layers) {
    return layers.stream()
        .flatMap(List::stream)
        .map(name -> "io.cairn.internal." + name + "..")
        .toArray(String[]::new);
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("io.cairn.internal.(*)..").should().beFreeOfCycles().check(ENGINE);
  }

  @Test
  void nothingPrints() {
    NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS.check(ENGINE);
  }
}
