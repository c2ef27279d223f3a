package io.cairn.app;

import static java.lang.reflect.Modifier.isPublic;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import com.google.common.reflect.ClassPath;
import io.cairn.app.commands.RootCommand;
import io.cairn.app.output.Console;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/**
 * Holds the public classes, commands and options against the list of those that were released. It
 * lives in the one module that sees them all. With {@code -Dcairn.regenerate} it adds to the list.
 */
class PublicApiTest {
  private static final Path LIST = Path.of("src", "test", "public-api.txt");
  private static final Set<String> PACKAGES =
      Set.of("io.cairn", "io.cairn.reasoner", "io.cairn.spark", "io.cairn.updater");

  @Test
  void whatWasReleasedStaysAndNothingIsPublicByAccident() throws IOException {
    OutputStream nowhere = OutputStream.nullOutputStream();
    Console console = new Console(InputStream.nullInputStream(), nowhere, nowhere, false);
    Set<String> present = new TreeSet<>();
    publicClasses().flatMap(PublicApiTest::signatures).forEach(present::add);
    options(RootCommand.commandLine(console)).forEach(present::add);
    Set<String> listed = new TreeSet<>(Files.readAllLines(LIST));
    if (System.getProperty("cairn.regenerate") != null) {
      listed.addAll(present);
      Files.write(LIST, listed);
    }
    assertThat(Sets.difference(listed, present)).as("released, and gone").isEmpty();
    assertThat(Sets.difference(present, listed)).as("public, and not listed").isEmpty();
    assertThat(present).noneMatch(signature -> signature.contains(".internal."));
  }

  private static Stream<Class<?>> publicClasses() throws IOException {
    return ClassPath.from(PublicApiTest.class.getClassLoader()).getTopLevelClasses().stream()
        .filter(type -> PACKAGES.contains(type.getPackageName()))
        .filter(type -> !type.url().getPath().matches(".*(/test-classes|-tests\\.jar!)/.*"))
        .flatMap(type -> withNested(type.load()));
  }

  private static Stream<Class<?>> withNested(Class<?> type) {
    return isPublic(type.getModifiers())
        ? Stream.concat(
            Stream.of(type),
            Stream.of(type.getDeclaredClasses()).flatMap(PublicApiTest::withNested))
        : Stream.empty();
  }

  private static Stream<String> signatures(Class<?> type) {
    return Stream.of(
            Stream.of(type.toGenericString()),
            Stream.of(type.getGenericInterfaces()).map(parent -> "is " + parent.getTypeName()),
            Stream.of(type.getFields()).map(Field::toGenericString),
            Stream.<Executable>concat(
                    Stream.of(type.getConstructors()), Stream.of(type.getDeclaredMethods()))
                .filter(member -> isPublic(member.getModifiers()) && !member.isSynthetic())
                .map(Executable::toGenericString))
        .flatMap(members -> members)
        .map(text -> text.replace(type.getName() + ".", ""))
        .map(text -> text.replaceAll("\\b(public |final |synchronized |java\\.lang\\.)", ""))
        .map(text -> type.getName() + ": " + text);
  }

  private static Stream<String> options(CommandLine command) {
    String name = command.getCommandSpec().qualifiedName();
    return Stream.concat(
        command.getCommandSpec().options().stream()
            .filter(option -> !option.inherited())
            .flatMap(option -> Stream.of(option.names()))
            .map(option -> name + " " + option),
        command.getSubcommands().values().stream()
            .flatMap(
                sub -> Stream.concat(Stream.of(name + " " + sub.getCommandName()), options(sub))));
  }
}
