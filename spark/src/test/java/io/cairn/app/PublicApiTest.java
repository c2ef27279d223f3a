package io.cairn.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.ClassPath;
import io.cairn.app.commands.RootCommand;
import io.cairn.app.output.Console;
import io.cairn.spark.internal.command.ShardBench;
import io.cairn.testing.CommandFacts;
import io.cairn.testing.ReleasedApi;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/**
 * Holds the public classes, commands and options against those that were released. It lives in the
 * one module that sees them all.
 */
class PublicApiTest {
  private static final Set<String> PACKAGES =
      Set.of("io.cairn", "io.cairn.reasoner", "io.cairn.spark", "io.cairn.updater");

  /** These superclasses give a user no member, and are no part of the promise. */
  private static final String INTERNAL_SIDES =
      ".*: is io\\.cairn\\.internal\\.[a-z.]+(SearchRequest|ReadRequest)(<.*>)?";

  @Test
  void whatWasReleasedStays() throws IOException {
    OutputStream nowhere = OutputStream.nullOutputStream();
    Console console = new Console(InputStream.nullInputStream(), nowhere, nowhere, false);
    List<String> present = new ArrayList<>(classFacts());
    present.addAll(CommandFacts.of("cairn", RootCommand.commandLine(console)));
    present.addAll(CommandFacts.of("cairn bench cluster", new CommandLine(ShardBench.class)));
    ReleasedApi.assertKept(Path.of("src", "test", "public-api.txt"), present);
  }

  @Test
  void noPublicSignatureNamesAnInternalClass() throws IOException {
    assertThat(classFacts()).isNotEmpty().filteredOn(fact -> fact.contains(".internal.")).isEmpty();
  }

  private static List<String> classFacts() throws IOException {
    return ClassPath.from(PublicApiTest.class.getClassLoader()).getTopLevelClasses().stream()
        .filter(type -> PACKAGES.contains(type.getPackageName()))
        .filter(type -> !type.url().getPath().matches(".*(/test-classes|-tests\\.jar!)/.*"))
        .flatMap(type -> ClassFacts.of(type.load()))
        .filter(fact -> !fact.matches(INTERNAL_SIDES))
        .toList();
  }
}
