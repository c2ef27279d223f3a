package io.cairn;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.cairn.internal.rdf.term.StatementChunk;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** States which way the packages of the engine depend on each other. */
class LayersTest {
  /** Each layer may use only those before it. */
  private static final List<String> LAYERS =
      List.of("runtime", "rdf", "index", "facts", "reason", "query", "search", "jena");

  /** The public types that carry no behaviour. They lie below all layers, which may use them. */
  private static final DescribedPredicate<JavaClass> PLAIN_VALUES =
      belongToAnyOf(
              Bound.class,
              CairnException.class,
              Changes.class,
              CheckReport.class,
              Inference.class,
              ReadReport.class,
              Statistics.class)
          .onResultOf(JavaClass::getBaseComponentType);

  /** The rest of the public package, which lies above all layers. */
  private static final DescribedPredicate<JavaClass> FACADE =
      resideInAPackage("io.cairn").and(not(PLAIN_VALUES));

  private static final DescribedPredicate<JavaClass> INTERNAL =
      resideInAPackage("io.cairn.internal..");

  private static final JavaClasses ENGINE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("/io/cairn/testing/"))
          .importPackages("io.cairn");

  @Test
  void everyInternalClassIsInALayer() {
    classes()
        .that(INTERNAL)
        .and()
        .doNotHaveSimpleName("package-info")
        .should()
        .resideInAnyPackage(packages(LAYERS))
        .check(ENGINE);
  }

  @Test
  void noLayerUsesALaterOne() {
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

  private static String[] packages(List<String> layers) {
    return layers.stream().map(name -> "io.cairn.internal." + name + "..").toArray(String[]::new);
  }

  @Test
  void theFacadeUsesTheLayersAndNeverTheOtherWayRound() {
    noClasses().that(INTERNAL).should().dependOnClassesThat(FACADE).check(ENGINE);
    noClasses().that(PLAIN_VALUES).should().dependOnClassesThat(INTERNAL.or(FACADE)).check(ENGINE);
  }

  @Test
  void theReaderOfFormat1StandsAlone() {
    String upgrade = "io.cairn.internal.index.upgrade";
    String format1 = upgrade + ".format1";
    noClasses()
        .that()
        .resideOutsideOfPackage(upgrade + "..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(format1)
        .check(ENGINE);
    noClasses()
        .that()
        .resideInAPackage(format1)
        .should()
        .dependOnClassesThat(
            INTERNAL
                .and(not(resideInAPackage(format1)))
                .and(not(resideInAPackage("io.cairn.internal.index.scratch")))
                .and(not(belongToAnyOf(StatementChunk.class))))
        .check(ENGINE);
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("io.cairn.internal.(**)").should().beFreeOfCycles().check(ENGINE);
  }

  @Test
  void everyPackageSaysWhatItIsFor() {
    for (JavaClass each : ENGINE) {
      Path folder = Path.of("src/main/java", each.getPackageName().replace('.', '/'));
      assertThat(folder.resolve("package-info.java")).exists();
    }
  }

  @Test
  void nothingPrints() {
    NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS.check(ENGINE);
  }
}
