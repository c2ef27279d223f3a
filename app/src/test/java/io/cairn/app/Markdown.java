package io.cairn.app;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * A page of the manual, whose Java blocks make one program and whose text blocks are its output.
 */
record Markdown(String text) {
  private static final Pattern FENCED =
      Pattern.compile("^```(\\w*)\n(.*?)^```$", Pattern.MULTILINE | Pattern.DOTALL);
  private static final Pattern LINK = Pattern.compile("]\\(([^)\\s]+)\\)");
  private static final Pattern HEADING = Pattern.compile("^#+ (.*)$", Pattern.MULTILINE);

  record CodeBlock(String language, String code) {}

  static Markdown of(String page) throws IOException {
    return new Markdown(Files.readString(Path.of("..", page)));
  }

  List<CodeBlock> blocks() {
    return FENCED
        .matcher(text)
        .results()
        .map(block -> new CodeBlock(block.group(1), block.group(2)))
        .toList();
  }

  String blocks(String language) {
    return blocks().stream()
        .filter(block -> block.language().equals(language))
        .map(CodeBlock::code)
        .collect(joining());
  }

  /** Returns the target of each link and image. */
  List<String> links() {
    return LINK.matcher(prose()).results().map(link -> link.group(1)).toList();
  }

  /** Returns the anchor that GitHub gives each heading. */
  List<String> anchors() {
    return HEADING
        .matcher(prose())
        .results()
        .map(heading -> heading.group(1).toLowerCase(Locale.ROOT))
        .map(heading -> heading.replaceAll("[^\\p{L}\\p{N} _-]", "").replace(' ', '-'))
        .toList();
  }

  private String prose() {
    return FENCED.matcher(text).replaceAll("");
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
