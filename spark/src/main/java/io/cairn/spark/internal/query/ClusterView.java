package io.cairn.spark.internal.query;

import static java.util.Objects.requireNonNullElse;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Sets;
import io.cairn.Inference;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.ontology.RuleCodec;
import io.cairn.internal.index.ontology.Vocabulary;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.reason.CrossShardRules;
import io.cairn.internal.reason.CrossShardRules.Crossing;
import io.cairn.internal.search.rank.Corpus;
import io.cairn.spark.internal.flow.DuplicateCounts;
import io.cairn.spark.internal.flow.Jobs;
import io.cairn.spark.internal.flow.Key;
import io.cairn.spark.internal.flow.Shard;
import io.cairn.spark.internal.flow.ShardQuerySettings;
import io.cairn.spark.internal.flow.Shards;
import io.cairn.spark.internal.storage.ClusterManifest;
import io.cairn.spark.internal.storage.Storage;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.NodeFactory;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** One state of a sharded index, with what its requests have learned about it. */
public final class ClusterView {
  /** What the driver knows of the shards together. It is as small as their vocabulary. */
  record Survey(
      Set<String> relations,
      Set<Key> concepts,
      Set<String> stemmed,
      Corpus.Totals totals,
      List<byte[]> ontology)
      implements Serializable {
    static Survey of(Shard shard) {
      IndexView view = shard.stored();
      Set<String> relations = new HashSet<>();
      for (int relation : view.ids(Keys.Kind.RELATION)) {
        if (view.relation(relation).statements() > 0) {
          relations.add(shard.dictionary().node(relation).getURI());
        }
      }
      return new Survey(
          relations,
          view.ids(Keys.Kind.CONCEPT).stream()
              .mapToObj(concept -> new Key(shard.dictionary().term(concept)))
              .collect(Collectors.toCollection(HashSet::new)),
          new TreeSet<>(view.manifest().stemmed()),
          Corpus.Totals.of(view.manifest()),
          Stream.ofNullable(shard.index() == 0 ? view.ontology() : null).toList());
    }

    Survey plus(Survey other) {
      return new Survey(
          new HashSet<>(Sets.union(relations, other.relations)),
          new HashSet<>(Sets.union(concepts, other.concepts)),
          new TreeSet<>(Sets.union(stemmed, other.stemmed)),
          totals.plus(other.totals),
          ontology.isEmpty() ? other.ontology : ontology);
    }
  }

  /** The shards once some sets of the rules have been passed around. */
  private record Saturated(Shards shards, Set<Crossing> crossings) {}

  private static final int SETTINGS_KEPT = 8;

  final JavaSparkContext spark;
  private final ClusterManifest manifest;
  private final Shards shards;
  private final Cache<ShardQuerySettings, Saturated> saturated =
      CacheBuilder.newBuilder().maximumSize(SETTINGS_KEPT).build();
  private final Map<Inference, CrossShardRules> crossings = new ConcurrentHashMap<>();
  private volatile @Nullable Survey survey;
  private volatile ClusterManifest.@Nullable Surplus surplus;

  public ClusterView(JavaSparkContext spark, Storage storage, ClusterManifest manifest) {
    this.spark = spark;
    this.manifest = manifest;
    this.shards = Shards.of(spark, storage, manifest.shards());
  }

  public ClusterManifest manifest() {
    return manifest;
  }

  Survey survey(Jobs jobs) {
    Survey known = survey;
    if (known == null) {
      known =
          jobs.run(
              () ->
                  shards.each(shard -> List.of(Survey.of(shard)).iterator()).reduce(Survey::plus));
      survey = known;
    }
    return known;
  }

  /**
   * An older manifest counts words as its own format cut them, and not as the shards' copies do.
   */
  ClusterManifest.Surplus surplus(Jobs jobs) {
    ClusterManifest.Surplus known = manifest.isOutdated() ? surplus : manifest.surplus();
    if (known == null) {
      known = jobs.run(() -> DuplicateCounts.ofAll(shards));
      surplus = known;
    }
    return known;
  }

  /** Returns how the rules cross between shards, or null if none apply. */
  @Nullable CrossShardRules crossings(Inference inference, Jobs jobs) {
    Survey known = survey(jobs);
    if (inference == Inference.NONE || known.ontology.isEmpty()) {
      return null;
    }
    return crossings.computeIfAbsent(
        inference,
        unused ->
            new CrossShardRules(
                Vocabulary.of(RuleCodec.decode(known.ontology.get(0))),
                inference == Inference.FULL,
                known.relations.stream().map(NodeFactory::createURI).collect(Collectors.toSet())));
  }

  /** Returns shards that have at least these imports. They are kept for later requests. */
  Shards shards(
      ShardQuerySettings shardSettings, Set<Crossing> needed, Jobs jobs, Consumer<String> steps) {
    Saturated known =
        requireNonNullElse(
            saturated.getIfPresent(shardSettings),
            new Saturated(shards.seenAs(shardSettings), Set.of()));
    if (!known.crossings.containsAll(needed) && manifest.shards().size() > 1) {
      known =
          new Saturated(
              DistributedInference.run(known.shards, List.copyOf(needed), jobs, steps),
              Sets.union(known.crossings, needed).immutableCopy());
      saturated.put(shardSettings, known);
    }
    return known.shards;
  }
}
