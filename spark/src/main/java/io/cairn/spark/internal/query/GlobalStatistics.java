package io.cairn.spark.internal.query;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Iterators;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.cairn.internal.facts.text.TermExpander;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.facts.text.TextQuery;
import io.cairn.internal.facts.text.VocabularyNames;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.search.rank.Corpus;
import io.cairn.internal.search.rank.GraphEvidence;
import io.cairn.internal.search.rank.IndexCorpus;
import io.cairn.internal.search.rank.QueryTerm;
import io.cairn.spark.internal.flow.DuplicateCounts;
import io.cairn.spark.internal.flow.Key;
import io.cairn.spark.internal.flow.Shard;
import io.cairn.spark.internal.flow.Shards;
import io.cairn.spark.internal.storage.ClusterManifest;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.vocabulary.RDF;
import org.apache.lucene.util.BytesRef;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * What a single index of all shards would score by.
 *
 * @param frequencies for each term whose weight a query needs, how many individuals have it
 * @param named what each word of the query names
 * @param members for each such word, how many members the classes have that it names
 */
record GlobalStatistics(
    Corpus.Totals totals,
    Map<Key, Long> frequencies,
    Map<String, Named> named,
    Map<String, Long> members)
    implements Serializable {

  /**
   * The individuals and the classes with a word in a name. The individuals are null if they are too
   * many.
   */
  record Named(@Nullable Set<Key> bearers, Set<Key> classes) implements Serializable {
    Named plus(Named other) {
      Set<Key> both =
          bearers == null || other.bearers == null
              ? null
              : new HashSet<>(Sets.union(bearers, other.bearers));
      return new Named(
          both == null || both.size() > Corpus.MOST_BEARERS ? null : both,
          new HashSet<>(Sets.union(classes, other.classes)));
    }

    Set<Key> fewClasses() {
      return classes.size() > Corpus.MOST_CLASSES ? Set.of() : classes;
    }
  }

  /** Gathers the figures, and asks for the inference that the classes need. */
  static GlobalStatistics of(Request request, List<TextConcept> texts) {
    ClusterView.Survey survey = request.committed.survey(request.jobs);
    ClusterManifest.Surplus surplus = request.committed.surplus(request.jobs);
    Corpus.Totals totals =
        survey.totals().plus(new Corpus.Totals(-surplus.individuals(), 0, 0, -surplus.words()));
    Set<String> words = wordsOf(texts);
    Map<String, Named> named =
        request.jobs.run(() -> named(request.shards(), words, survey.concepts()));
    named
        .values()
        .forEach(
            each ->
                each.fewClasses()
                    .forEach(
                        concept ->
                            request.require(
                                Triple.create(
                                    Var.alloc(Tree.MEMBER),
                                    RDF.Nodes.type,
                                    TermCodec.decode(concept.bytes())))));
    // The weight of a term that stands alone cancels out.
    Set<String> weighed =
        wordsOf(texts.stream().filter(text -> QueryTerm.of(text).size() > 1).toList());
    Map<String, Named> classes =
        new HashMap<>(
            Maps.filterEntries(
                named,
                entry ->
                    weighed.contains(entry.getKey()) && !entry.getValue().fewClasses().isEmpty()));
    return new GlobalStatistics(
        totals,
        weighed.isEmpty()
            ? Map.of()
            : request.jobs.run(() -> frequencies(request.shards(), weighed)),
        named,
        classes.isEmpty() ? Map.of() : request.jobs.run(() -> members(request.shards(), classes)));
  }

  private static Set<String> wordsOf(List<TextConcept> texts) {
    return texts.stream()
        .flatMap(text -> QueryTerm.of(text).stream())
        .flatMap(term -> term.spellings().stream())
        .filter(spelling -> spelling.leaf() instanceof TextQuery.Phrase)
        .map(QueryTerm.Spelling::text)
        .collect(Collectors.toCollection(HashSet::new));
  }

  /**
   * The label of a class lies at its home, which may have none of its members, so each shard looks
   * at all classes.
   */
  private static Map<String, Named> named(Shards shards, Set<String> words, Set<Key> concepts) {
    return gather(
        shards,
        Named::plus,
        shard -> {
          RoaringBitmap known = numbers(shard, concepts);
          Map<String, Named> own = new HashMap<>();
          for (String word : words) {
            RoaringBitmap bearers = IndexCorpus.fewBearers(shard.reading(), word);
            own.put(
                word,
                new Named(
                    bearers == null ? null : terms(shard, bearers),
                    terms(
                        shard,
                        new VocabularyNames(shard.reading())
                            .called(Keys.Kind.CONCEPT, TextQuery.Phrase.of(word), known))));
          }
          return own;
        });
  }

  private static Map<String, Long> members(Shards shards, Map<String, Named> named) {
    return gather(
        shards,
        Long::sum,
        shard ->
            new HashMap<>(
                Maps.transformValues(
                    named,
                    each ->
                        shard
                            .atHome(
                                GraphEvidence.members(shard.trees(), numbers(shard, each.classes)),
                                true)
                            .getLongCardinality())));
  }

  private static Map<Key, Long> frequencies(Shards shards, Set<String> words) {
    Map<Key, Long> sums =
        gather(
            shards,
            Long::sum,
            shard -> {
              Corpus corpus = new IndexCorpus(shard.trees());
              TermExpander lexicon = new TermExpander(shard.reading());
              Map<Key, Long> own = new HashMap<>();
              words.forEach(
                  word ->
                      lexicon
                          .forms(word)
                          .forEach(form -> own.put(keyOf(form), corpus.frequency(form))));
              return own;
            });
    List<Key> terms = List.copyOf(sums.keySet());
    JavaRDD<byte[][]> abroad =
        shards.each(
            shard ->
                Iterators.concat(
                    Iterators.transform(
                        terms.iterator(),
                        term ->
                            DuplicateCounts.abroad(
                                shard,
                                term.bytes(),
                                shard
                                    .reading()
                                    .postings()
                                    .individuals(Fields.TEXT, new BytesRef(term.bytes()))))));
    DuplicateCounts.surplus(shards, abroad)
        .forEach((term, surplus) -> sums.merge(term, -surplus.individuals(), Long::sum));
    return sums;
  }

  private interface Question<K, V> extends Serializable {
    Map<K, V> ask(Shard shard);
  }

  private static <K, V> Map<K, V> gather(
      Shards shards, BinaryOperator<V> sum, Question<K, V> question) {
    Map<K, V> sums = new HashMap<>();
    shards
        .each(shard -> List.of(question.ask(shard)).iterator())
        .collect()
        .forEach(own -> own.forEach((key, value) -> sums.merge(key, value, sum)));
    return sums;
  }

  private static Key keyOf(BytesRef term) {
    return new Key(BytesRef.deepCopyOf(term).bytes);
  }

  private static Set<Key> terms(Shard shard, RoaringBitmap numbers) {
    return numbers.stream()
        .mapToObj(number -> new Key(shard.dictionary().term(number)))
        .collect(Collectors.toCollection(HashSet::new));
  }

  private static RoaringBitmap numbers(Shard shard, Set<Key> terms) {
    return RoaringBitmap.bitmapOfUnordered(
        terms.stream()
            .mapToInt(term -> shard.dictionary().number(term.bytes()))
            .filter(number -> number != Keys.ABSENT)
            .toArray());
  }

  /** Returns the figures in the numbers of one shard. */
  Corpus in(Shard shard) {
    return new Corpus() {
      @Override
      public Totals totals() {
        return totals;
      }

      @Override
      public long frequency(BytesRef term) {
        return requireNonNull(frequencies.get(keyOf(term)));
      }

      @Override
      public RoaringBitmap bearers(String word) {
        return numbers(
            shard, requireNonNullElse(requireNonNull(named.get(word)).bearers, Set.of()));
      }

      @Override
      public RoaringBitmap classes(String word) {
        return numbers(shard, requireNonNull(named.get(word)).fewClasses());
      }

      @Override
      public long members(String word) {
        return members.getOrDefault(word, 0L);
      }
    };
  }
}
