package io.cairn.app.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Streams;
import io.cairn.internal.rdf.input.NQuadsWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.exec.RowSetStream;
import org.apache.jena.sparql.resultset.ResultsReader;
import org.apache.jena.sparql.resultset.ResultsWriter;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.Test;

class RowWriterTest {
  private static final List<Var> COLUMNS = Var.varList(List.of("a", "é", "c"));
  private static final List<String> PIECES =
      List.of(
          "a", " ", ",", "\"", "'", "\\", "\t", "\n", "\r", "<", "&", "]]>", "é", "😀", "\u2028",
          "\u007F", "\\u0041", "1");

  private static List<Binding> rows(boolean controls, boolean tripleTerms) {
    var random = new Random(1);
    List<Binding> rows = new ArrayList<>();
    for (int i = 0; i < 1500; i++) {
      BindingBuilder row = Binding.builder();
      for (Var column : COLUMNS) {
        if (random.nextInt(5) > 0) {
          Node term = term(random, controls);
          row.add(
              column,
              tripleTerms && random.nextInt(9) == 0
                  ? NodeFactory.createTripleTerm(
                      NodeFactory.createURI("u:s"), RDF.Nodes.value, term)
                  : term);
        }
      }
      rows.add(row.build());
    }
    return rows;
  }

  private static Node term(Random random, boolean controls) {
    String text =
        random
                .ints(random.nextInt(6), 0, PIECES.size())
                .mapToObj(PIECES::get)
                .collect(Collectors.joining())
            + (controls && random.nextBoolean() ? Character.toString(random.nextInt(32)) : "");
    return switch (random.nextInt(8)) {
      case 0 -> NodeFactory.createURI("http://example.org/é,'?a&b=" + random.nextInt(9));
      case 1 -> NodeFactory.createBlankNode("label " + random.nextInt(3));
      case 2 -> NodeFactory.createLiteralLang(text, "en-GB");
      case 3 -> NodeFactory.createLiteralDirLang(text, "ar", "rtl");
      case 4 -> NodeFactory.createLiteralDT(text, NodeFactory.getType("http://example.org/t?a&b"));
      case 5 ->
          NodeFactory.createLiteralDT(
              List.of("01", "1.50", "1e3", "true", "1.", text).get(random.nextInt(6)),
              List.of(
                      XSDDatatype.XSDinteger,
                      XSDDatatype.XSDdecimal,
                      XSDDatatype.XSDdouble,
                      XSDDatatype.XSDboolean)
                  .get(random.nextInt(4)));
      default -> NodeFactory.createLiteralString(text);
    };
  }

  private static byte[] written(List<Var> columns, List<Binding> rows, Lang syntax)
      throws IOException {
    var out = new ByteArrayOutputStream();
    RowWriter.write(RowSetStream.create(columns, rows.iterator()), syntax, out);
    return out.toByteArray();
  }

  /** Spells rows with their blank nodes numbered as they come. */
  private static List<String> spelled(Iterator<Binding> rows) {
    Map<String, String> labels = new HashMap<>();
    return Streams.stream(rows)
        .map(
            row ->
                COLUMNS.stream()
                    .map(c -> row.contains(c) ? NQuadsWriter.format(row.get(c)) : "")
                    .toList()
                    .toString())
        .map(
            line ->
                Pattern.compile("_:[\\w-]+")
                    .matcher(line)
                    .replaceAll(
                        label ->
                            labels.computeIfAbsent(label.group(), unseen -> "_:" + labels.size())))
        .toList();
  }

  @Test
  void jenaReadsBackEveryTerm() throws IOException {
    for (Lang syntax : List.of(ResultSetLang.RS_JSON, ResultSetLang.RS_XML, ResultSetLang.RS_TSV)) {
      // XML 1.0 has no way to write a control character, and Jena reads no triple term in TSV.
      for (List<Binding> rows :
          List.of(
              rows(!syntax.equals(ResultSetLang.RS_XML), !syntax.equals(ResultSetLang.RS_TSV)),
              List.<Binding>of())) {
        RowSet read =
            ResultsReader.create()
                .lang(syntax)
                .build()
                .readRowSet(new ByteArrayInputStream(written(COLUMNS, rows, syntax)));
        assertThat(read.getResultVars()).isEqualTo(COLUMNS);
        assertThat(spelled(read)).as(syntax.getName()).isEqualTo(spelled(rows.iterator()));
      }
    }
  }

  @Test
  void csvIsWhatJenaWrites() throws IOException {
    List<Binding> rows = rows(true, false);
    for (List<Var> columns : List.of(COLUMNS, COLUMNS.subList(0, 1), List.<Var>of())) {
      var jenas = new ByteArrayOutputStream();
      ResultsWriter.create()
          .lang(ResultSetLang.RS_CSV)
          .write(jenas, RowSetStream.create(columns, rows.iterator()));
      assertThat(new String(written(columns, rows, ResultSetLang.RS_CSV), UTF_8))
          .isEqualTo(jenas.toString(UTF_8));
    }
  }

  @Test
  void blankNodesStayApartBeyondThoseRemembered() {
    var labels = BlankLabels.numbered();
    List<Node> blanks =
        IntStream.range(0, 10_000)
            .mapToObj(i -> NodeFactory.createBlankNode("b" + (9_999 - i)))
            .toList();
    List<String> first = blanks.stream().map(labels::of).toList();
    assertThat(Set.copyOf(first)).hasSameSizeAs(blanks);
    assertThat(blanks.stream().map(labels::of).toList()).isEqualTo(first);
  }
}
