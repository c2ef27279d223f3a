package io.cairn.app.commands;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Unmatched;

/**
 * Gives {@code bench} its line in the help. In a checkout the launcher sends that command to the
 * {@code lubm-bench} module, which the package leaves out.
 */
@Command(name = "bench", description = "Run a benchmark. This needs a checkout of the sources.")
final class BenchCommand implements Runnable {
  @Unmatched final List<String> arguments = new ArrayList<>();

  @Override
  public void run() {
    throw new CairnException(Kind.INPUT, "the package has no benchmarks: run them in a checkout");
  }
}
