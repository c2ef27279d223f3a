package io.cairn.app.commands;

import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.store.IndexFolder;
import picocli.CommandLine.Command;

/** {@code cairn upgrade}. */
@Command(
    name = "upgrade",
    description = {
      "Bring an index of an older format to the current one, in place and in one commit.",
      "Any command that writes does so too. Older versions of Cairn cannot open it afterwards."
    })
class UpgradeCommand extends IndexCommand {
  @Override
  final void run() {
    String verb = upgrade() ? " is now in format " : " is already in format ";
    console().println(location() + verb + Manifest.FORMAT + ".");
  }

  /** Upgrades the index, and tells whether it had an older format. */
  boolean upgrade() {
    IndexFolder.requireCommit(index());
    return upgradeIfOutdated();
  }
}
