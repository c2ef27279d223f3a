package io.cairn;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import io.cairn.internal.rdf.term.StatementChunk;
import io.cairn.testing.PackageRules;
import java.util.List;
import org.junit.jupiter.api.Test;

/** States which way the packages of the engine depend on each other. */
class LayersTest extends PackageRules {
  /** Each layer may use only those before it. */
  private static final List<String> LAYERS =
      List.of("runtime", "rdf", "index", "facts", "reason", "query", "search", "jena");

  /** The public types that carry no behaviour. They lie below all layers, which may use them. */
  private static final Class<?>[] VALUE_TYPES = {
    AnswerChange.class,
    Bound.class,
    CairnException.class,
    Changes.class,
    CheckReport.class,
    Inference.class,
    ReadReport.class,
    Statistics.class
  };

  private static final DescribedPredicate<JavaClass> PLAIN_VALUES =
      belongToAnyOf(VALUE_TYPES).onResultOf(JavaClass::getBaseComponentType);

  /** The rest of the public package, which lies above all layers. */
  private static final DescribedPredicate<JavaClass> FACADE =
      resideInAPackage("io.cairn").and(not(PLAIN_VALUES));

  private static final DescribedPredicate<JavaClass> INTERNAL =
      resideInAPackage("io.cairn.internal..");

  LayersTest() {
    super(VALUE_TYPES);
  }

  @Test
  void everyInternalClassIsInALayer() {
    classes()
        .that(INTERNAL)
        .and()
        .doNotHaveSimpleName("package-info")
        .should()
        .resideInAnyPackage(packages("io.cairn.internal", LAYERS))
        .check(MODULE);
  }

  @Test
  void noLayerUsesALaterOne() {
    assertOrder("io.cairn.internal", LAYERS);
  }

  @Test
  void theFacadeUsesTheLayersAndNeverTheOtherWayRound() {
    noClasses().that(INTERNAL).should().dependOnClassesThat(FACADE).check(MODULE);
    noClasses().that(PLAIN_VALUES).should().dependOnClassesThat(INTERNAL.or(FACADE)).check(MODULE);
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
        .check(MODULE);
    noClasses()
        .that()
        .resideInAPackage(format1)
        .should()
        .dependOnClassesThat(
            INTERNAL
                .and(not(resideInAPackage(format1)))
                .and(not(resideInAPackage("io.cairn.internal.index.scratch")))
                .and(not(belongToAnyOf(StatementChunk.class))))
        .check(MODULE);
  }

  @Test
  void nothingPrints() {
    NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS.check(MODULE);
  }
}
