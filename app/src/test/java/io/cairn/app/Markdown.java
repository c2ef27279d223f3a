package io.cairn.app;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * A page of the manual, whose Java blocks make one program and whose text blocks are its output.
 */
record Markdown(String text) {
  static Markdown of(String page) throws IOException {
    return new Markdown(Files.readString(Path.of("..", page)));
  }

  String blocks(String language) {
    return Pattern.compile("^```" + language + "\n(.*?)^```$", Pattern.MULTILINE | Pattern.DOTALL)
        .matcher(text)
        .results()
        .map(block -> block.group(1))
        .collect(joining());
  }

  String program(String className) {
    String java = blocks("java");
    return "%s\npublic class %s { public static void main(String[] args) throws Exception {\n%s\n}}"
        .formatted(
            java.lines().filter(line -> line.startsWith("import ")).collect(joining("\n")),
            className,
            java.lines().filter(line -> !line.startsWith("import ")).collect(joining("\n")));
  }
}
