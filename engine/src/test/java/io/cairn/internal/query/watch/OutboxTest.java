package io.cairn.internal.query.watch;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.AnswerChange;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.junit.jupiter.api.Test;

class OutboxTest {
  private static Binding row(int value) {
    return BindingFactory.binding(Var.alloc("x"), NodeFactory.createLiteralString("v" + value));
  }

  @Test
  void changesThatNoOneTakesAreMergedIntoTheirSum() {
    Outbox outbox = new Outbox();
    for (int commit = 1; commit <= 10_001; commit++) {
      outbox.add(
          new AnswerChange(
              commit,
              new UUID(1, commit),
              AnswerChange.Kind.SINGLE,
              List.of(row(commit)),
              List.of(row(commit - 1))));
    }
    assertThat(outbox.take(Duration.ZERO))
        .isEqualTo(
            new AnswerChange(
                10_001,
                new UUID(1, 10_001),
                AnswerChange.Kind.MERGED,
                List.of(row(10_001)),
                List.of(row(0))));
    assertThat(outbox.take(Duration.ZERO)).isNull();
  }
}
