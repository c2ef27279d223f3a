package io.cairn.spark.internal.flow;

import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.ShardImports;
import io.cairn.internal.query.eval.Plan;
import io.cairn.internal.query.eval.QueryContext;
import io.cairn.internal.query.eval.TreeEvaluator;
import io.cairn.spark.internal.storage.OpenShard;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.jena.graph.Node;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.util.TaskCompletionListener;
import org.roaringbitmap.RoaringBitmap;

/** One shard within one task, with the engine ready to evaluate on it. */
public final class Shard {
  private final ShardState state;
  private final ShardQuerySettings shardSettings;
  private final OpenShard open;
  private final IndexView stored;
  private final QueryContext evaluation;
  private final Scope scope;

  private Shard(
      ShardState state, ShardQuerySettings shardSettings, OpenShard open, IndexView stored) {
    this.state = state;
    this.shardSettings = shardSettings;
    this.open = open;
    this.stored = stored;
    IndexView view =
        stored.with(state.imports(), shardSettings.stemmed(), open.memo(state.inferences()));
    this.evaluation =
        shardSettings.querySettings().evaluate(view, Shard::checkpoint, Plan.OFF, Map.of());
    Node graph = shardSettings.graph();
    this.scope =
        graph == null
            ? shardSettings.querySettings().defaultScope()
            : Scope.of(graph, dictionary());
  }

  /** Opens a shard until the task ends. */
  static Shard open(ShardState state, ShardQuerySettings shardSettings) {
    OpenShard open = OpenShard.of(state.storage(), state.commit());
    IndexView stored = open.acquire();
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> stored.close());
    return new Shard(state, shardSettings, open, stored);
  }

  /** Throws if Spark has given up on the task. */
  public static void checkpoint() {
    if (TaskContext.get().isInterrupted()) {
      throw new TaskKilledException();
    }
  }

  ShardState state() {
    return state;
  }

  /**
   * Returns this shard with other imports.
   *
   * @param ofRules whether the rules have more to go on
   */
  public Shard with(ShardImports imports, boolean ofRules) {
    String inferences = ofRules ? UUID.randomUUID().toString() : state.inferences();
    return new Shard(
        new ShardState(
            state.storage(),
            state.commit(),
            state.index(),
            state.partitioner(),
            imports,
            inferences,
            List.of()),
        shardSettings,
        open,
        stored);
  }

  public int index() {
    return state.index();
  }

  public ShardImports imports() {
    return state.imports();
  }

  /** Returns the commit as it is stored. */
  public IndexView stored() {
    return stored;
  }

  public QueryContext evaluation() {
    return evaluation;
  }

  public Scope scope() {
    return scope;
  }

  public Facts facts() {
    return evaluation.facts(scope);
  }

  public TreeEvaluator trees() {
    return new TreeEvaluator(evaluation, scope);
  }

  public ReadContext reading() {
    return evaluation.reading();
  }

  public Dictionary dictionary() {
    return reading().dictionary();
  }

  public boolean isHome(byte[] term) {
    return state.partitioner().home(term) == state.index();
  }

  /** Returns those of some individuals whose home is here, or else the others. */
  public RoaringBitmap atHome(RoaringBitmap individuals, boolean here) {
    return reading().filter(individuals, number -> isHome(dictionary().term(number)) == here);
  }

  /** Tells whether this shard has the text of an individual, if only its local name. */
  public boolean describes(int number) {
    return number != Keys.ABSENT
        && reading().records().record(number).isDescribed(stored.typeRelation());
  }
}
