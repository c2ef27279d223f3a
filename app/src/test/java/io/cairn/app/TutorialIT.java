package io.cairn.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows the tutorial in one shell, starting from the archive. A shell block is run, a text block
 * is what the shell block before it prints, and any other is a file named in its first line.
 */
@EnabledOnOs(OS.LINUX)
class TutorialIT {
  private static final String PREAMBLE =
      """
      set -eo pipefail
      export HOME=$PWD PATH=$JAVA_HOME/bin:$PATH no_proxy=127.0.0.1
      trap 'jobs -p | xargs -r kill' EXIT
      """;

  @Test
  void everyStepPrintsWhatThePageShows(@TempDir Path checkout) throws Exception {
    Path archive = Path.of(System.getProperty("cairn.package"));
    Path target = Files.createDirectories(checkout.resolve("app/target"));
    Files.copy(archive, target.resolve(archive.getFileName()));

    StringBuilder script = new StringBuilder(PREAMBLE);
    StringBuilder shown = new StringBuilder();
    for (Markdown.CodeBlock block : Markdown.of("docs/tutorial.md").blocks()) {
      switch (block.language()) {
        case "sh" -> {
          script.append("echo 'next step'\n").append(block.code().replace("3030", freePort()));
          shown.append("next step\n");
        }
        case "text" -> shown.append(block.code());
        default -> script.append(saving(block.code()));
      }
    }

    String printed = Spawn.script(checkout, script.toString()).succeeds().out();

    assertThat(printed.replace("\r\n", "\n").replaceAll("\\b\\d\\.\\d{3}\\b", "#.###"))
        .isNotEmpty()
        .isEqualTo(shown.toString());
  }

  private static String saving(String file) {
    String name = file.substring(file.indexOf(' ') + 1, file.indexOf('\n'));
    return "cat > %s <<'END'\n%sEND\n".formatted(name, file);
  }

  private static String freePort() throws IOException {
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return Integer.toString(socket.getLocalPort());
    }
  }
}
