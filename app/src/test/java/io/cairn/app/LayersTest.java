package io.cairn.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;

import io.cairn.testing.PackageRules;
import java.util.List;
import org.junit.jupiter.api.Test;

/** States which way the packages of the application depend on each other. */
class LayersTest extends PackageRules {
  /** Each may use only those before it. */
  private static final List<String> LAYERS = List.of("output", "tree", "server", "commands");

  @Test
  void everyClassButMainIsInALayer() {
    classes()
        .that()
        .doNotBelongToAnyOf(Main.class)
        .and()
        .doNotHaveSimpleName("package-info")
        .should()
        .resideInAnyPackage(packages("io.cairn.app", LAYERS))
        .check(MODULE);
  }

  @Test
  void noLayerUsesALaterOne() {
    assertOrder("io.cairn.app", LAYERS);
  }
}
