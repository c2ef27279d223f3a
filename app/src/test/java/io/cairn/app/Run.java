package io.cairn.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.cairn.app.commands.RootCommand;
import io.cairn.app.output.Console;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;

/** What a command did, when run in this process. Arguments are turned into strings. */
public record Run(int status, String out, String err) {
  public static Run cairn(Object... arguments) {
    return withInput("", arguments);
  }

  public static Run withInput(String input, Object... arguments) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    var console = new Console(new ByteArrayInputStream(input.getBytes(UTF_8)), out, err, false);
    int status = RootCommand.run(console, strings(arguments));
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  public static String[] strings(Object... arguments) {
    return Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
  }

  public List<String> lines() {
    return out.lines().toList();
  }

  @CanIgnoreReturnValue
  public Run succeeds() {
    assertThat(status).as(err).isZero();
    return this;
  }

  /** Asserts a failure that is told in plain lines with these words, and no result. */
  public void fails(String... words) {
    endsWith(1, words);
  }

  public void isWrongCall(String... words) {
    endsWith(2, words);
  }

  private void endsWith(int expected, String... words) {
    assertThat(status).as(err).isEqualTo(expected);
    assertThat(out).isEmpty();
    assertThat(err).contains(words).doesNotContain("Exception", "internal error");
    assertThat(err.lines()).hasSizeBetween(1, 2);
  }
}
