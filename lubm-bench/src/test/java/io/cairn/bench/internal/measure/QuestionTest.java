package io.cairn.bench.internal.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cairn.bench.internal.engines.CairnDatabase;
import io.cairn.bench.internal.engines.Database;
import io.cairn.bench.internal.oracle.Answer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QuestionTest {
  private static Question expecting(String... cells) {
    Answer answer = Answer.EMPTY;
    for (String cell : cells) {
      answer = answer.plus(List.of(cell));
    }
    return new Question("Q", "SELECT ?o { ?s <urn:p> ?o }", answer);
  }

  @Test
  void aWrongCountOrAWrongTermFails(@TempDir Path folder) throws IOException {
    try (Database database = new CairnDatabase(folder.resolve("index"))) {
      database.add(Files.writeString(folder.resolve("a.nt"), "<urn:s> <urn:p> <urn:o> .\n"));
      expecting("urn:o").verify(database);
      assertThatThrownBy(() -> expecting("urn:x").verify(database))
          .hasMessageContaining("other rows");
      assertThatThrownBy(() -> expecting("urn:o", "urn:o").time(database))
          .hasMessage("Q gave 1 rows, not 2");
    }
  }

  @Test
  void aFigureIsTheMedianWithItsQuartiles() {
    assertThat(Figure.of(Figure.Unit.SECONDS, new double[] {0.005, 0.001, 0.9, 0.002, 0.003}))
        .hasToString("3 ms (2–5)");
  }
}
