package io.cairn.bench.internal;

import io.cairn.bench.internal.measure.Figure;
import io.cairn.bench.internal.report.Report;
import io.cairn.bench.internal.report.Table;
import io.cairn.testing.CommandFacts;
import io.cairn.testing.JsonFacts;
import io.cairn.testing.ReleasedApi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** Holds the options of {@code cairn bench} and the keys of its report against those released. */
class PublicBenchTest {
  @TempDir Path folder;

  @Test
  void whatWasReleasedStays() throws IOException {
    Report report = new Report("lubm", "cairn bench lubm");
    Table table = report.table("Loading", "Cost");
    table.put("Size", "Cairn", Figure.bytes(1));
    table.note("A note.");
    report.atMost("Size", 1, 2);
    report.write(folder);

    List<String> present = new ArrayList<>();
    present.addAll(CommandFacts.of("cairn bench", new CommandLine(new SuiteCommand())));
    present.addAll(JsonFacts.of("report", Files.readString(folder.resolve("lubm.json"))));
    ReleasedApi.assertKept(Path.of("src", "test", "public-api.txt"), present);
  }
}
