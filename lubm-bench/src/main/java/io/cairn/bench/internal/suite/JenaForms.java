package io.cairn.bench.internal.suite;

import io.cairn.bench.internal.engines.Database;
import io.cairn.bench.internal.measure.Budget;
import io.cairn.bench.internal.measure.Question;
import io.cairn.bench.internal.oracle.Answer;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/** Puts hybrid queries to Jena in the form in which it runs them fastest. */
final class JenaForms {
  private static final Pattern MATCHES = Pattern.compile("cairn:(matches|search) \"([^\"]*)\"");
  private static final String TEXT_QUERY = "<http://jena.apache.org/text#query> (%s \"%s\" %d)";

  /** A form that takes this long is not waiting for the JIT. */
  private static final double NO_WARM_UP_SECONDS = 3;

  /** The ranked queries want this many hits, so jena-text need find no more. */
  private static final int TOP = 10;

  private final Database jena;
  private final String property;

  /** Takes the property whose field is searched, or "" for the default field. */
  JenaForms(Database jena, String property) {
    this.jena = jena;
    this.property = property;
  }

  /** Returns the fastest of the forms of a query, with the answer that they must all give. */
  Question best(String name, List<String> forms, Budget budget) throws IOException {
    List<String> texts = forms.stream().map(this::translate).toList();
    Answer answer = Question.answer(jena, texts.get(0));
    List<Question> questions = texts.stream().map(t -> new Question(name, t, answer)).toList();
    if (questions.size() == 1) {
      return questions.get(0);
    }
    Question best = questions.get(0);
    double least = Double.MAX_VALUE;
    for (Question question : questions) {
      double time = Budget.time(() -> question.verify(jena));
      if (time < NO_WARM_UP_SECONDS) {
        budget.spend(() -> question.time(jena));
        time = budget.sample(() -> question.time(jena)).median();
      }
      if (time < least) {
        least = time;
        best = question;
      }
    }
    return best;
  }

  /**
   * Lifts jena-text's cap to the number of hits and no further, as Lucene fills a queue of that
   * size before it starts.
   */
  private String translate(String sparql) {
    return MATCHES
        .matcher(sparql)
        .replaceAll(
            match -> {
              String words = match.group(2).replace(" ", " AND ");
              if (match.group(1).equals("search")) {
                return TEXT_QUERY.formatted(property, words, TOP);
              }
              String all = TEXT_QUERY.formatted(property, words, Integer.MAX_VALUE - 1);
              long hits = Question.answer(jena, "SELECT ?hit { ?hit " + all + " }").rows();
              return TEXT_QUERY.formatted(property, words, Math.max(1, hits));
            });
  }
}
