package io.cairn.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Builds the manual's examples in a Maven project that depends on the installed engine alone. */
class EmbeddingIT {
  @TempDir static Path project;
  private static String libraries;

  @BeforeAll
  static void build() throws Exception {
    Markdown readme = Markdown.of("README.md");
    assertThat(readme.blocks("xml")).contains(System.getProperty("cairn.version"));
    Files.writeString(
        project.resolve("pom.xml"),
        Files.readString(Path.of("src/test/resources/io/cairn/app/consumer-pom.xml"))
            .replace("@DEPENDENCY@", readme.blocks("xml"))
            .replace(
                "@CACHE@", Path.of(System.getProperty("cairn.repository")).toUri().toString()));
    Path sources = Files.createDirectories(project.resolve("src/main/java"));
    Files.writeString(sources.resolve("Readme.java"), readme.program("Readme"));
    Files.writeString(sources.resolve("Api.java"), Markdown.of("docs/api.md").program("Api"));

    Run maven =
        Spawn.in(
            project,
            System.getProperty("cairn.maven"),
            "--batch-mode",
            "--quiet",
            "-Dmaven.repo.local=" + Path.of("target/repository").toAbsolutePath(),
            "org.apache.maven.plugins:maven-compiler-plugin:3.14.1:compile",
            "org.apache.maven.plugins:maven-dependency-plugin:3.9.0:build-classpath",
            "-Dmdep.outputFile=classpath");
    assertThat(maven.status()).as(maven.out()).isZero();
    libraries = Files.readString(project.resolve("classpath"));
  }

  @ParameterizedTest
  @CsvSource({"README.md, Readme", "docs/api.md, Api"})
  void printsWhatThePageSaysAndNothingElse(String page, String program, @TempDir Path folder)
      throws Exception {
    Files.copy(
        Path.of("src/main/resources/io/cairn/app/demo/films.ttl"), folder.resolve("films.ttl"));
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    String classes = project.resolve("target/classes") + File.pathSeparator + libraries;

    // From Java 24 on the JVM itself warns of Lucene's native calls, as the manual says.
    Run run =
        Runtime.version().feature() < 24
            ? Spawn.in(folder, java, "-cp", classes, program)
            : Spawn.in(folder, java, "--enable-native-access=ALL-UNNAMED", "-cp", classes, program);

    assertThat(run.succeeds().out()).isNotEmpty().isEqualTo(Markdown.of(page).blocks("text"));
    assertThat(run.err()).isEmpty();
  }

  @Test
  void bringsNoLoggingBackEndServerOrReasoner() {
    assertThat(Splitter.on(File.pathSeparator).splitToList(libraries))
        .map(jar -> Path.of(jar).getFileName().toString())
        .anyMatch(jar -> jar.startsWith("lucene-core"))
        .noneMatch(jar -> jar.matches("(slf4j-(?!api)|log4j|logback|jetty|jena-fuseki).*"))
        .noneMatch(jar -> jar.matches("(owlapi|elk|picocli|chronicle).*"));
  }
}
