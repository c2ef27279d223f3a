package io.cairn.bench.internal.engines;

import io.cairn.bench.internal.workload.Lubm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.text.EntityDefinition;
import org.apache.jena.query.text.TextDatasetFactory;
import org.apache.jena.query.text.TextIndex;
import org.apache.jena.query.text.TextIndexConfig;
import org.apache.jena.query.text.TextQueryFuncs;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.vocabulary.RDFS;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.apache.lucene.analysis.snowball.SnowballFilter;
import org.apache.lucene.analysis.util.CharTokenizer;
import org.apache.lucene.store.FSDirectory;
import org.tartarus.snowball.ext.EnglishStemmer;

/**
 * jena-text, set up to find the words that Cairn finds in the benchmarks' literals: runs of letters
 * and digits, without case or accents, and stemmed in the English abstracts.
 */
final class JenaText {
  private static final String PLAIN = "text";
  private static final String ENGLISH = "english";

  private JenaText() {}

  static TextIndex open(Path folder) throws IOException {
    var fields = new EntityDefinition("uri", PLAIN);
    fields.setUidField("uid"); // without it jena-text cannot delete
    fields.set(PLAIN, RDFS.Nodes.comment);
    for (String name : List.of("name", "emailAddress", "telephone", "researchInterest")) {
      fields.set(PLAIN, NodeFactory.createURI(Lubm.NS + name));
    }
    fields.set(ENGLISH, NodeFactory.createURI("http://dbpedia.org/ontology/abstract"));
    fields.setAnalyzer(ENGLISH, words(true));
    var config = new TextIndexConfig(fields);
    config.setAnalyzer(words(false));
    return TextDatasetFactory.createLuceneIndex(FSDirectory.open(folder), config);
  }

  /** Indexes a loaded dataset in one commit, as the command {@code jena.textindexer} does. */
  static void build(DatasetGraph data, Path folder) throws IOException {
    TextIndex index = open(folder);
    EntityDefinition fields = index.getDocDef();
    data.executeRead(
        () -> {
          for (String field : List.of(PLAIN, ENGLISH)) {
            for (Node property : fields.getPredicates(field)) {
              data.find(Node.ANY, Node.ANY, property, Node.ANY)
                  .forEachRemaining(
                      quad -> index.addEntity(TextQueryFuncs.entityFromQuad(fields, quad)));
            }
          }
        });
    index.commit();
    index.close();
  }

  private static Analyzer words(boolean stemmed) {
    return new Analyzer() {
      @Override
      protected TokenStreamComponents createComponents(String field) {
        Tokenizer source = CharTokenizer.fromTokenCharPredicate(Character::isLetterOrDigit);
        TokenStream folded = new ASCIIFoldingFilter(new LowerCaseFilter(source));
        return new TokenStreamComponents(
            source, stemmed ? new SnowballFilter(folded, new EnglishStemmer()) : folded);
      }
    };
  }
}
