package io.cairn.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the launcher in a mock checkout, with a Maven and a Java that only say how they were run.
 */
@EnabledOnOs(OS.LINUX)
class LauncherTest {
  @TempDir Path folder;

  @BeforeEach
  void mock() throws IOException {
    write("a checkout/cairn", Files.readString(Path.of("../cairn")));
    for (String file : List.of("pom.xml", ".mvn/jvm.config", "app/pom.xml", "lubm-bench/pom.xml")) {
      write("a checkout/" + file, "");
    }
    write("a checkout/app/src/main/A.java", "");
    write("a checkout/lubm-bench/src/main/B.java", "");
    write("jdk/release", "JAVA_VERSION=\"17.0.1\"\n");
    write("jdk/bin/java", "#!/bin/sh\nprintf '%s\\n' \"$@\"; cat\n");
    write(
        "jdk/bin/mvn",
        """
        #!/bin/sh
        cat; echo "words of Maven"
        ! grep -q broken app/src/main/* || exit 1
        while [ "$1" != --projects ]; do shift; done
        echo "$2" >> "$JAVA_HOME/builds"
        mkdir "$2/target"; touch "$2/target/$2-1.jar"
        printf %s "$JAVA_HOME/release" > "$2/target/classpath"
        """);
  }

  private void write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }

  private Run shell(String script) throws Exception {
    return Spawn.script(
        folder,
        "set -e; export JAVA_HOME=$PWD/jdk PATH=$PWD/jdk/bin:$PATH; ln -sf a\\ checkout/cairn c\n"
            + script);
  }

  private List<String> builds() throws IOException {
    return Files.readAllLines(folder.resolve("jdk/builds"));
  }

  @Test
  void buildsOnlyWhatHasChangedAndIsNeeded() throws Exception {
    shell("./c demo; ./c demo; echo >> a*/lubm-bench/src/main/B.java; ./c demo").succeeds();
    assertThat(builds()).containsExactly("app");

    shell("echo >> a*/app/src/main/A.java; ./c demo").succeeds();
    assertThat(shell("./c bench lubm").lines())
        .endsWith("io.cairn.bench.internal.BenchMain", "lubm");
    assertThat(builds()).containsExactly("app", "app", "lubm-bench");
    assertThat(folder.resolve("a checkout/app/target")).doesNotExist();
  }

  @Test
  void sharesOneBuildBetweenLaunchers() throws Exception {
    Run run = shell("./c demo & ./c demo; wait $!").succeeds();
    assertThat(run.lines()).filteredOn("demo"::equals).hasSize(2);
    assertThat(builds()).containsExactly("app");
  }

  @Test
  void leavesTheStreamsAndArgumentsToTheCommand() throws Exception {
    Run run = shell("echo input | ./c load 'my index' '*' ''").succeeds();
    assertThat(run.lines()).endsWith("io.cairn.app.Main", "load", "my index", "*", "", "input");
    assertThat(run.out() + run.err()).doesNotContain("Maven");
  }

  @Test
  void showsABuildThatFails() throws Exception {
    shell("echo broken > a*/app/src/main/A.java; ./c demo").fails("words of Maven", "build failed");
  }

  @Test
  void yieldsTheChoiceOfCollector() throws Exception {
    assertThat(shell("./c load").lines()).contains("-XX:+UseParallelGC");
    assertThat(shell("./c serve").succeeds().out()).doesNotContain("GC\n");
    assertThat(shell("JAVA_OPTS='-XX:+UseZGC -Xmx1g' ./c load").lines())
        .doesNotContain("-XX:+UseParallelGC")
        .endsWith("-XX:+UseZGC", "-Xmx1g", "io.cairn.app.Main", "load");
  }

  @Test
  void refusesAJavaThatCannotServe() throws Exception {
    shell("JAVA_HOME=/absent ./c demo").fails("JAVA_HOME is /absent");
    shell("echo 'JAVA_VERSION=\"1.8.0\"' > jdk/release; ./c demo").fails("Java 17 or later");
  }
}
