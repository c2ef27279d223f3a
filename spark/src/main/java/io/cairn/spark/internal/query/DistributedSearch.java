package io.cairn.spark.internal.query;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.search.SearchPage;
import io.cairn.internal.search.SearchSpec;
import io.cairn.internal.search.explore.FacetDimension;
import io.cairn.internal.search.explore.Labels;
import io.cairn.internal.search.explore.Snippets;
import io.cairn.internal.search.rank.LinkPrior;
import io.cairn.internal.search.rank.TreeScorer;
import io.cairn.spark.internal.flow.Cells;
import io.cairn.spark.internal.flow.DistributedTable;
import io.cairn.spark.internal.flow.Key;
import java.io.Serializable;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Answers a search. Of its members, only the page that is asked for comes to the driver. */
public final class DistributedSearch {
  /** A member with all that decides its place, as in a single index. */
  private record Contender(Key term, double score, long links)
      implements Serializable, Comparable<Contender> {
    @Override
    public int compareTo(Contender other) {
      int order = Double.compare(other.score, score);
      order = order != 0 ? order : Long.compare(other.links, links);
      return order != 0 ? order : term.compareTo(other.term);
    }
  }

  private record Shown(Key term, String label, Snippets.@Nullable Excerpt excerpt)
      implements Serializable {}

  private final Request request;
  private final SearchSpec search;
  private final String language;
  private final Tree tree;
  private final DistributedTable members;

  private DistributedSearch(Request request, SearchSpec search, String language) {
    this.request = request;
    this.search = search;
    this.language = language;
    boolean scored = search.limit() > 0 && TreeScorer.hasText(search.tree());
    this.tree =
        search.tree() instanceof ConceptTree.InGraph scoped
            ? new Tree(request.within(scoped.graph()), scoped.concept(), scored)
            : new Tree(request, search.tree(), scored);
    this.members =
        (scored ? tree.members() : tree.members().plus(Tree.SCORE, RowCodec.ofScore(1))).kept();
  }

  public static SearchPage search(SearchSpec parts, Request request, String language) {
    if (parts.explained()) {
      throw Request.refusal("explaining scores");
    }
    parts.facets().keySet().forEach(facet -> Facets.prepare(facet, request));
    return new DistributedSearch(request, parts, language).results();
  }

  private SearchPage results() {
    long total = request.count(members);
    Map<FacetDimension, List<SearchPage.FacetCount>> facets = new LinkedHashMap<>();
    Facets counter = new Facets(request, members.project(List.of(Tree.MEMBER)), language);
    search.facets().forEach((facet, most) -> facets.put(facet, counter.count(facet, most)));
    int end =
        (int) Math.min(Math.min(total, Integer.MAX_VALUE), (long) search.offset() + search.limit());
    return new SearchPage(
        total,
        end <= search.offset() ? List.of() : hits(best(end).subList(search.offset(), end)),
        List.of(),
        null,
        facets);
  }

  private List<Contender> best(int count) {
    DistributedTable contenders = members;
    if (TreeScorer.hasText(search.tree()) && !search.linkPrior()) {
      List<Double> highest =
          request.jobs.run(() -> members.rows().map(row -> RowCodec.asScore(row[1])).top(count));
      double least = highest.get(count - 1);
      contenders = members.filter(row -> RowCodec.asScore(row[1]) >= least);
    }
    boolean prior = search.linkPrior();
    boolean ties = TreeScorer.hasText(search.tree());
    JavaPairRDD<Key, Long> links =
        contenders.rows().mapToPair(row -> new Tuple2<>(new Key(Cells.pack(row)), 0L));
    if (prior || ties) {
      links = links.union(links(contenders)).reduceByKey(Long::sum, request.partitioner.shards());
    }
    JavaRDD<Contender> ranked =
        links.map(
            entry -> {
              byte[][] row = Cells.unpack(entry._1().bytes(), 2).next();
              return new Contender(
                  new Key(row[0]),
                  RowCodec.asScore(row[1]) * (prior ? LinkPrior.factor(entry._2()) : 1),
                  ties ? entry._2() : 0);
            });
    return request.jobs.run(() -> ranked.takeOrdered(count));
  }

  /** Any shard may have links to a member. */
  private JavaPairRDD<Key, Long> links(DistributedTable contenders) {
    return JavaPairRDD.fromJavaRDD(
        request
            .shards()
            .each(
                contenders.toAll(request.partitioner),
                (shard, rows) -> {
                  LinkPrior prior = new LinkPrior(shard.facts());
                  Iterator<Tuple2<Key, Long>> counts =
                      Iterators.transform(
                          rows,
                          row -> {
                            int number = shard.dictionary().number(row[0]);
                            return new Tuple2<>(
                                new Key(Cells.pack(row)),
                                number == Keys.ABSENT ? 0 : prior.links(number));
                          });
                  return Iterators.filter(counts, count -> count._2() > 0);
                }));
  }

  private List<SearchPage.Entry> hits(List<Contender> page) {
    List<Key> terms = page.stream().map(Contender::term).toList();
    ConceptTree root = tree.root();
    String wanted = language;
    JavaRDD<Shown> atHomes =
        tree.shards()
            .each(
                shard -> {
                  Labels labels = new Labels(shard.reading(), wanted);
                  Snippets snippets = new Snippets(shard.trees(), root, wanted);
                  return terms.stream()
                      .filter(term -> shard.isHome(term.bytes()))
                      .map(
                          term -> {
                            int number = shard.dictionary().number(term.bytes());
                            String label = labels.of(number);
                            return new Shown(
                                term, label, snippets.of(number, label).get().orElse(null));
                          })
                      .iterator();
                });
    Map<Key, Shown> shown =
        request.jobs.run(atHomes::collect).stream()
            .collect(Collectors.toMap(Shown::term, each -> each));
    return page.stream()
        .map(
            hit -> {
              Shown how = requireNonNull(shown.get(hit.term));
              return new SearchPage.Entry(
                  TermCodec.decode(hit.term.bytes()),
                  how.label,
                  hit.score,
                  () -> Optional.ofNullable(how.excerpt),
                  "",
                  "");
            })
        .toList();
  }
}
