package io.cairn.testing;

import static io.cairn.testing.ReleasedApi.REQUIRES;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Says how a command and its subcommands may be called. */
public final class CommandFacts {
  private CommandFacts() {}

  public static List<String> of(String name, CommandLine command) {
    List<String> facts = new ArrayList<>(List.of(name));
    for (OptionSpec option : command.getCommandSpec().options()) {
      for (String spelling : option.names()) {
        addOption(name + " " + spelling, option, facts);
      }
      if (option.required() && option.group() == null) {
        facts.add(name + REQUIRES + option.longestName());
      }
    }
    for (PositionalParamSpec positional : command.getCommandSpec().positionalParameters()) {
      String argument = "argument " + positional.index().min();
      facts.add(name + " " + argument);
      addValues(name + " " + argument, positional, facts);
      if (positional.arity().min() > 0) {
        facts.add(name + REQUIRES + argument);
      }
    }
    command.getSubcommands().forEach((word, sub) -> facts.addAll(of(name + " " + word, sub)));
    return facts;
  }

  private static void addOption(String call, OptionSpec option, List<String> facts) {
    if (option.arity().min() == 0) {
      facts.add(call);
    }
    if (option.arity().max() > 0) {
      facts.add(call + " VALUE".repeat(Math.max(1, option.arity().min())));
    }
    addValues(call, option, facts);
  }

  private static void addValues(String call, ArgSpec argument, List<String> facts) {
    if (argument.isMultiValue()) {
      facts.add(call + " repeats");
    }
    if (argument.completionCandidates() != null) {
      argument
          .completionCandidates()
          .forEach(value -> facts.add(call + "=" + value.toLowerCase(Locale.ROOT)));
    }
  }
}
