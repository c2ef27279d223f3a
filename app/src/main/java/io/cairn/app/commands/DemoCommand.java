package io.cairn.app.commands;

import static java.util.Objects.requireNonNull;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.cairn.app.output.Console;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParentCommand;

/** {@code cairn demo}: runs the commands that it shows, on files in a temporary folder. */
@Command(name = "demo", description = "Load a few films, ask a question, change them, ask again.")
final class DemoCommand implements Callable<Integer> {
  private static final String QUESTION =
      """
      SELECT ?title ?director WHERE {
          ?film a :Film ; cairn:matches "romantic" ; rdfs:label ?title ; :directedBy ?d .
          ?d a :ChineseDirector ; rdfs:label ?director .
        } ORDER BY ?title""";

  @ParentCommand private @Nullable RootCommand main;

  @Override
  public Integer call() throws IOException {
    Path folder = Files.createTempDirectory("cairn-demo");
    try {
      for (String name : List.of("films.ttl", "removed.ttl", "added.ttl")) {
        try (InputStream in = DemoCommand.class.getResourceAsStream("/io/cairn/app/demo/" + name)) {
          Files.copy(requireNonNull(in, name), folder.resolve(name));
        }
      }
      return play(folder);
    } finally {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private int play(Path folder) {
    Path index = folder.resolve("index");
    boolean succeeded =
        step("Load some films and their directors.", "load", index, folder.resolve("films.ttl"))
            && step("Which romantic films have a Chinese director?", "query", index, QUESTION)
            && step(
                "Rewrite the summary of Hero, and add a film, in one commit.",
                "update",
                index,
                "--remove",
                folder.resolve("removed.ttl"),
                "--add",
                folder.resolve("added.ttl"))
            && step("Ask again: text and structure have both changed.", "query", index, QUESTION);
    return succeeded ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private boolean step(String comment, Object... arguments) {
    Console console = requireNonNull(main).console();
    console.println("# " + comment);
    console.println(
        Arrays.stream(arguments)
            .map(DemoCommand::asTyped)
            .collect(Collectors.joining(" ", "$ cairn ", "")));
    console.out().flush();
    int status =
        RootCommand.run(
            console, Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
    console.println("");
    return status == ExitCode.OK;
  }

  private static String asTyped(Object argument) {
    String text = (argument instanceof Path path ? path.getFileName() : argument).toString();
    return text.contains(" ") ? "'" + text + "'" : text;
  }
}
