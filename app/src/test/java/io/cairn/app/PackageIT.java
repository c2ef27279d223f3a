package io.cairn.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Installs the archive as a user would, and runs it under the C locale. */
@EnabledOnOs(OS.LINUX)
class PackageIT {
  @TempDir static Path folder;

  @BeforeAll
  static void install() throws Exception {
    Path place = Files.createDirectory(folder.resolve("my programs"));
    Spawn.in(place, "tar", "-xzf", System.getProperty("cairn.package")).succeeds();
    Run load =
        shell(
            """
            mkdir bin && (cd bin && ln -s ../my\\ programs/cairn-*/bin/cairn .)
            seq 20000 | sed 's|.*|<urn:s&> <urn:name> "Amélie &" .|' > données.nt
            cairn load index données.nt
            rm données.nt
            """);
    assertThat(load).isEqualTo(new Run(0, "Read 20,000 statements, added 20,000.\n", ""));
  }

  private static Run shell(String script) throws Exception {
    return Spawn.script(folder, "set -eo pipefail; export LC_ALL=C PATH=$PWD/bin:$PATH\n" + script);
  }

  /** Chronicle Map is started once a writer has put many blocks into the log. */
  @Test
  void shipsChronicleMapAndPassesTheFlagsThatItNeeds() throws Exception {
    shell(
            """
            JAVA_OPTS="$JAVA_OPTS -Xlog:class+load:file=classes" cairn serve linked --writable --port 0 &> served &
            trap "kill $!; wait" EXIT
            until url=$(grep -so 'http://[0-9.:]*' served); do kill -0 $!; sleep 0.1; done
            for round in {1..6}; do
              for i in {1..1500}; do echo "<urn:a> <urn:p$i> <urn:$round> ."; done |
                curl -fs --noproxy '*' "$url/data?default" -H 'Content-Type: application/n-triples' --data-binary @-
            done
            for i in {1..300}; do grep -q CompiledMapQueryContext classes && break; sleep 0.2; done
            """)
        .succeeds();
    assertThat(folder.resolve("classes"))
        .content()
        .contains("CompiledMapQueryContext")
        .doesNotContain("chronicle.analytics.internal");
  }

  @Test
  void takesAndWritesUtf8() throws Exception {
    assertThat(shell("cairn query index 'SELECT ?n { ?s ?p ?n, \"Amélie 7\" }' --format csv"))
        .isEqualTo(new Run(0, "n\r\nAmélie 7\r\n", ""));
  }

  @Test
  void endsInSilenceWhenItsReaderLeaves() throws Exception {
    Run run = shell("cairn dump index | head -1").succeeds();
    assertThat(run.lines()).hasSize(1);
    assertThat(run.err()).isEmpty();
  }

  @Test
  void reportsRunningOutOfMemory() throws Exception {
    shell(
            "JAVA_OPTS='-Xmx32m -XX:+UseSerialGC' cairn query index "
                + "'SELECT (GROUP_CONCAT(?c; SEPARATOR=\"%s\") AS ?all) { ?a ?b ?c }'"
                    .formatted("-".repeat(3000)))
        .fails("out of memory", "-Xmx");
  }

  @Test
  void refusesToSpillBeyondItsLimit() throws Exception {
    shell(
            "JAVA_OPTS+=' -Xmx64m -Dcairn.spillBytes=50000000' cairn query index 'SELECT * { ?a ?b ?c . ?d ?e ?f } ORDER BY ?c'")
        .fails("temporary space", "47 MB", "cairn.spillBytes");
  }

  @Test
  void knowsItsVersionAndCompletesItsOptions() throws Exception {
    Run run =
        shell(
            """
            cairn --version
            source my\\ programs/cairn-*/share/bash-completion/completions/cairn
            set +e
            COMP_LINE='cairn query index --inf' COMP_WORDS=($COMP_LINE) COMP_CWORD=3
            _complete_cairn
            echo "${COMPREPLY[@]}"
            """);
    assertThat(run.lines())
        .containsExactly("cairn " + System.getProperty("cairn.version"), "--inference");
  }
}
