package io.cairn.internal.index.format;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.Ids;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.datatypes.BaseDatatype;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.junit.jupiter.api.Test;

class ValueColumnTest {
  private final Random random = new Random(1);

  private static Literal literal(int graph, Node term) {
    return new Literal(1, graph, TermCodec.encode(term));
  }

  private static int size(IntFunction<Node> term) {
    return ValueColumn.encodePage(
            IntStream.range(0, 100).mapToObj(i -> literal(0, term.apply(i))).toList())
        .length;
  }

  private static Node integer(long value) {
    return NodeFactory.createLiteralDT(Long.toString(value), XSDDatatype.XSDinteger);
  }

  private Node anyLiteral() {
    int length = ValueDictionary.LONG_TEXT + random.nextInt(3) - 1;
    return switch (random.nextInt(8)) {
      case 0 -> integer(random.nextLong() >> random.nextInt(64));
      case 1 -> NodeFactory.createLiteralDT("0" + random.nextInt(3), XSDDatatype.XSDinteger);
      case 2 -> NodeFactory.createLiteralDT("2001-01-1" + random.nextInt(9), XSDDatatype.XSDdate);
      case 3 ->
          NodeFactory.createLiteralLang("x".repeat(length), random.nextBoolean() ? "en" : "fr");
      case 4 -> NodeFactory.createLiteralDT("", new BaseDatatype("urn:" + "t".repeat(length)));
      case 5 -> NodeFactory.createLiteralString(new BigInteger(9000, random).toString(36));
      case 6 -> NodeFactory.createLiteralString(new BigInteger(1200, random).toString(36));
      default -> NodeFactory.createLiteralString("\u00e9".repeat(random.nextInt(3)));
    };
  }

  @Test
  void literalsComeBackAsGivenAlsoAfterTheyAreCopied() {
    for (int round = 0; round < 30; round++) {
      List<Literal> given =
          Stream.generate(() -> literal(random.nextInt(3) << 20, anyLiteral()))
              .limit(1 + random.nextInt(400))
              .toList();
      byte[] page = ValueColumn.encodePage(given);
      ValueColumn column = ValueColumn.decodePage(page);
      List<Literal> read =
          IntStream.range(0, column.size())
              .mapToObj(i -> column.literal(1, i, Integer.MAX_VALUE))
              .toList();
      assertThat(ValueColumn.encodePage(read)).isEqualTo(page);
      assertThat(read)
          .zipSatisfy(
              given,
              (found, wanted) -> {
                assertThat(found.language()).isEqualTo(wanted.node().getLiteralLanguage());
                assertThat(found.term()).isEqualTo(wanted.term());
                assertThat(found.place()).isEqualTo(wanted.place());
                assertThat(found.weight()).isEqualTo(wanted.weight());
                assertThat(
                        Ids.isInline(found.id())
                            || ValueColumn.documentOf(found.id()) == Integer.MAX_VALUE)
                    .isTrue();
              });
    }
  }

  @Test
  void numbersOfAnyRangeAndStepArePacked() {
    for (int round = 0; round < 2000; round++) {
      long least = random.nextLong();
      long step = random.nextLong() >>> random.nextInt(64);
      int shift = random.nextInt(64);
      long[] numbers =
          random.longs(random.nextInt(9)).map(n -> least + step * (n >>> shift)).toArray();
      ValueOutput out = new ValueOutput(1);
      out.packed(numbers, numbers.length);
      out.vint(42);
      ValueInput in = new ValueInput(out.finish(), 0);
      assertThat(in.packed(numbers.length)).isEqualTo(numbers);
      assertThat(in.vint()).isEqualTo(42);
    }
  }

  @Test
  void whatIsRegularOrRepeatedTakesLittleRoom() {
    assertThat(size(i -> integer(1_000_000_000L + 86_400L * (i % 16)))).isLessThan(80);
    String noise = new BigInteger(9000, random).toString(36);
    assertThat(size(i -> NodeFactory.createLiteralString(noise))).isLessThan(noise.length());
  }
}
