package io.cairn.app.output;

import com.google.common.base.Ascii;
import com.google.common.base.Throwables;
import io.cairn.CairnException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.shared.JenaException;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever a command throws into one or two plain lines and an exit status. */
public final class ErrorReporter {
  private static final int MAX_LENGTH = 2000;

  private ErrorReporter() {}

  public static int report(Throwable thrown, Console console) {
    Throwable failure =
        thrown instanceof ExecutionException
            ? Objects.requireNonNullElse(thrown.getCause(), thrown)
            : thrown;
    if (failure instanceof ParameterException call) {
      say(wrongCall(call), console);
      String command = call.getCommandLine().getCommandSpec().qualifiedName();
      console.warn("Try '" + command + " --help'.");
      return ExitCode.USAGE;
    }
    if (Throwables.getCausalChain(failure).stream()
        .anyMatch(cause -> cause instanceof StandardOutput.Failure write && write.isClosedPipe())) {
      return ExitCode.OK;
    }
    say(describe(failure), console);
    trace(failure, console);
    return ExitCode.SOFTWARE;
  }

  /** Prints the stack trace, if the user has asked for it. */
  public static void trace(Throwable failure, Console console) {
    if (Boolean.getBoolean("cairn.trace")) {
      failure.printStackTrace(console.err());
    }
  }

  private static void say(String message, Console console) {
    String line = message.lines().map(String::strip).collect(Collectors.joining(" "));
    console.warn("cairn: " + Ascii.truncate(line, MAX_LENGTH, "..."));
  }

  private static String wrongCall(ParameterException call) {
    if (call instanceof UnmatchedArgumentException unmatched
        && !unmatched.isUnknownOption()
        && !unmatched.getUnmatched().isEmpty()) {
      String what =
          call.getCommandLine().getSubcommands().isEmpty() ? "extra argument" : "unknown command";
      return what + " '" + unmatched.getUnmatched().get(0) + "'";
    }
    return String.valueOf(call.getMessage()).replaceFirst("^Error: ", "");
  }

  /** Returns the cause of a failure in a user's words. */
  public static String describe(Throwable failure) {
    for (Throwable cause : Throwables.getCausalChain(failure)) {
      if (cause instanceof OutOfMemoryError) {
        long heap = Runtime.getRuntime().maxMemory() >> 20;
        return "out of memory with a heap of %d MB; allow more, as with JAVA_OPTS=-Xmx%dm"
            .formatted(heap, Long.highestOneBit(heap) * 4);
      } else if (cause instanceof StandardOutput.Failure) {
        return "cannot write to standard output: " + cause.getMessage();
      } else if (cause instanceof QueryCancelledException) {
        return "the query ran out of time";
      } else if (cause instanceof CairnException) {
        return String.valueOf(cause.getMessage());
      } else if (cause instanceof StackOverflowError) {
        return "the query or the data is nested too deeply; allow more with JAVA_OPTS=-Xss64m";
      }
    }
    if (failure instanceof UncheckedIOException && failure.getCause() != null) {
      return describe(failure.getCause());
    } else if (failure instanceof NoSuchFileException) {
      return failure.getMessage() + ": no such file or folder";
    } else if (failure instanceof AccessDeniedException) {
      return failure.getMessage() + ": permission denied";
    } else if (failure instanceof IOException && failure.getMessage() != null) {
      return failure.getMessage();
    } else if (failure instanceof JenaException && failure.getMessage() != null) {
      return "the query failed: " + failure.getMessage();
    }
    return "internal error (JAVA_OPTS=-Dcairn.trace=true shows where): " + failure;
  }
}
