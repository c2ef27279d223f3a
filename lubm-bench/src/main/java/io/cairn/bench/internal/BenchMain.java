package io.cairn.bench.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.CairnException;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Arrays;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** {@code cairn bench}: the report goes to standard output, and all else to standard error. */
public final class BenchMain {
  private BenchMain() {}

  public static void main(String[] args) throws IOException {
    if (args.length > 0 && args[0].equals("micro")) {
      org.openjdk.jmh.Main.main(Arrays.copyOfRange(args, 1, args.length));
      return;
    }
    System.exit(
        run(
            new PrintWriter(System.out, true, UTF_8),
            new PrintWriter(System.err, true, UTF_8),
            args));
  }

  /** Returns the exit status: 0 for success, 1 for a failure, 2 for a wrong call. */
  static int run(PrintWriter out, PrintWriter err, String... args) {
    System.setProperty("java.awt.headless", "true");
    int status =
        new CommandLine(new SuiteCommand())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setOut(out)
            .setErr(err)
            .setParameterExceptionHandler(
                (ParameterException e, String[] given) -> {
                  err.println("cairn bench: " + e.getMessage());
                  err.println("See 'cairn bench --help'.");
                  return 2;
                })
            .setExecutionExceptionHandler(
                (e, command, parsed) -> {
                  err.println("cairn bench: " + (e instanceof CairnException ? e.getMessage() : e));
                  return 1;
                })
            .execute(args);
    out.flush();
    err.flush();
    return status;
  }
}
