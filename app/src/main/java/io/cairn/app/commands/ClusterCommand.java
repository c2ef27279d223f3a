package io.cairn.app.commands;

import io.cairn.CairnException;
import io.cairn.Changes;
import io.cairn.Ontology;
import io.cairn.Source;
import io.cairn.app.output.Console;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code cairn cluster}: five commands, with the same arguments, on a sharded index. */
@Command(
    name = "cluster",
    description = {
      "Load, update, query, search or upgrade a sharded index on Apache Spark.",
      "INDEX is a folder that all machines have mounted, or the URI of a Hadoop file system."
    },
    subcommands = {
      ClusterCommand.Load.class,
      ClusterCommand.Update.class,
      ClusterCommand.Query.class,
      ClusterCommand.Search.class,
      ClusterCommand.Upgrade.class
    })
final class ClusterCommand {
  @Command(name = "load", footer = "%nA cluster refuses --merge-individuals.")
  static final class Load extends LoadCommand {
    @Mixin private ClusterOptions cluster = new ClusterOptions();

    @Override
    Changes write(
        FileImport fileImport,
        List<Source> sources,
        @Nullable Ontology ontology,
        @Nullable Integer blockSize) {
      try (ShardedIndex index = cluster.open(this, true, blockSize)) {
        if (ontology != null) {
          index.setOntology(ontology);
        }
        index.chosenShards().ifPresent(this::tellShards);
        fileImport.read(sources, index::add);
        return fileImport.commit(index::commit);
      }
    }

    private void tellShards(int shards) {
      console()
          .warn(
              "The index gets "
                  + Console.count(shards, "shard")
                  + ", one for each core. --shards chooses.");
    }
  }

  @Command(
      name = "update",
      description = "Change a sharded index in one commit: removals first, then additions.",
      footer = "%nA cluster refuses --patch, --sparql and --sparql-file.")
  static final class Update extends UpdateCommand {
    @Mixin private ClusterOptions cluster = new ClusterOptions();

    @Override
    Changes write(FileImport fileImport, List<Source> going, List<Source> coming) {
      String request = requestOption();
      if (request != null) {
        throw new CairnException(
            CairnException.Kind.INPUT, request + " is not supported on a cluster");
      }
      try (ShardedIndex index = cluster.open(this, false, null)) {
        fileImport.read(going, index::remove);
        fileImport.read(coming, index::add);
        return fileImport.commit(index::commit);
      }
    }
  }

  @Command(name = "upgrade")
  static final class Upgrade extends UpgradeCommand {
    @Mixin private ClusterOptions cluster = new ClusterOptions();

    @Override
    boolean upgrade() {
      try (ShardedIndex index = cluster.open(this, false, null)) {
        return index.upgrade();
      }
    }
  }

  @Command(name = "query")
  static final class Query extends QueryCommand {
    @Mixin private ClusterOptions cluster = new ClusterOptions();

    @Override
    void open(String text, ViewOptions options, boolean union) throws IOException {
      ShardedIndex.View view = options.onCluster(union);
      try (ShardedIndex index = cluster.open(this, false, null)) {
        answer(
            () -> index.query(text, view), () -> index.explain(text, view), index.prefixes(), null);
      }
    }
  }

  @Command(name = "search", footer = "%nA cluster refuses --graphs and --explain.")
  static final class Search extends SearchCommand {
    @Mixin private ClusterOptions cluster = new ClusterOptions();

    @Override
    void open(ViewOptions options) {
      try (ShardedIndex index = cluster.open(this, false, null)) {
        search(
            index.prefixes(),
            (search, language) -> index.search(search, options.onCluster(true), language));
      }
    }
  }
}
