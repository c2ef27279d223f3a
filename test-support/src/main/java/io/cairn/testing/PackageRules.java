package io.cairn.testing;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What holds for the packages of every module. Each module's {@code LayersTest} extends this. */
public abstract class PackageRules {
  /** The classes of the module under test, without its tests. */
  protected static final JavaClasses MODULE = new ClassFileImporter().importPath("target/classes");

  private final Class<?>[] plainValues;

  /**
   * Takes the public types that carry no behaviour. They lie below the module's internal packages,
   * which return and throw them, while the rest of their package lies above.
   */
  protected PackageRules(Class<?>... plainValues) {
    this.plainValues = plainValues;
  }

  @Test
  void noPackagesFormACycle() {
    slices()
        .matching("io.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(
            alwaysTrue(), belongToAnyOf(plainValues).onResultOf(JavaClass::getBaseComponentType))
        .check(MODULE);
  }

  @Test
  void everyPackageStatesItsQuestion() throws IOException {
    List<Path> files;
    try (Stream<Path> sources = Files.walk(Path.of("src/main/java"))) {
      files =
          sources
              .filter(Files::isRegularFile)
              .map(source -> source.resolveSibling("package-info.java"))
              .distinct()
              .toList();
    }
    for (Path file : files) {
      assertTrue(
          Files.exists(file) && Files.readString(file).contains("?"),
          file + " must state the question that its package answers");
    }
  }

  /** Checks that each of the packages under {@code parent} uses only those before it. */
  protected static void assertOrder(String parent, List<String> layers) {
    for (int i = 1; i < layers.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(parent, layers.subList(0, i)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(parent, layers.subList(i, i + 1)))
          .check(MODULE);
    }
  }

  /** Returns ArchUnit's patterns for these packages under {@code parent}, with their own. */
  protected static String[] packages(String parent, List<String> layers) {
    return layers.stream().map(name -> parent + "." + name + "..").toArray(String[]::new);
  }
}
