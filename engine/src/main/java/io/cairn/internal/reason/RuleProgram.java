package io.cairn.internal.reason;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import com.google.common.graph.Traverser;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.ontology.Condition;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.RuleSet;
import io.cairn.internal.index.ontology.RuleSet.ChainRule;
import io.cairn.internal.index.ontology.RuleSet.ConceptRule;
import io.cairn.internal.index.ontology.RuleSet.ValueRule;
import io.cairn.internal.index.ontology.Vocabulary;
import io.cairn.internal.index.store.IndexView;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;
import org.roaringbitmap.RoaringBitmap;

/**
 * An ontology's rules, arranged for evaluation. It depends on no data, so all views and threads
 * share it for as long as the ontology stands; each part is worked out when it is first needed.
 */
final class RuleProgram {
  private enum Key {
    FULL,
    HIERARCHIES
  }

  final Vocabulary vocabulary;
  final OntologyStatements statements;
  private final boolean full;
  private final ImmutableListMultimap<Node, ConceptRule> conceptRules;
  private final ImmutableListMultimap<Node, ChainRule> chainRules;
  private final ImmutableListMultimap<Node, ValueRule> valueRules;
  private final Supplier<TypeRules> typeRules;
  private final Map<Node, Integer> numbers = new ConcurrentHashMap<>();
  private final Map<Node, List<Role>> subRoles = new ConcurrentHashMap<>();
  private final Map<Node, RelationDefinition> definitions = new ConcurrentHashMap<>();
  private final Map<Object, Goal> goals = new ConcurrentHashMap<>();
  private final Map<Object, Set<Object>> reach = new ConcurrentHashMap<>();
  private final Map<Role, Steps> steps = new ConcurrentHashMap<>();
  private final Map<Object, Boolean> recursive = new ConcurrentHashMap<>();
  private final Map<Goal, Set<Goal>> cycles = new ConcurrentHashMap<>();
  private final Map<Object, RoaringBitmap> numberSets = new ConcurrentHashMap<>();
  private final Map<Goal, RoaringBitmap> typeNumbers = new ConcurrentHashMap<>();

  /**
   * The rules that can give an individual a type, by what it takes to try them.
   *
   * @param byRole domains and ranges, which can apply only to those that have the role
   * @param others the concepts of all other rules
   */
  record TypeRules(ImmutableListMultimap<Role, Node> byRole, List<Node> others) {}

  /**
   * The stated roles that a role is made of.
   *
   * @param repeats whether it may take several of them in a row
   */
  record Steps(Set<Role> roles, boolean repeats) {}

  RuleProgram(Vocabulary vocabulary, boolean full) {
    RuleSet rules = vocabulary.rules();
    this.vocabulary = vocabulary;
    this.full = full;
    this.statements = new OntologyStatements(this);
    this.conceptRules =
        Multimaps.index(full ? rules.conceptRules() : List.of(), ConceptRule::concept);
    this.chainRules = Multimaps.index(full ? rules.chainRules() : List.of(), ChainRule::relation);
    this.valueRules =
        Multimaps.index(full ? rules.valueRules() : List.of(), rule -> rule.role().relation());
    this.typeRules = Suppliers.memoize(this::indexTypeRules);
  }

  /** Returns the program of a view's ontology: all its rules, or only its hierarchies. */
  static RuleProgram of(IndexView view, boolean full) {
    long version = view.manifest().get(Counter.ONTOLOGY_VERSION);
    return view.memo()
        .get(
            full ? Key.FULL : Key.HIERARCHIES,
            version,
            RuleProgram.class,
            () -> new RuleProgram(view.vocabulary(), full),
            unused -> 0);
  }

  /** Returns the number of a term of the ontology, which no commit changes. */
  int number(Node term, ReadContext reading) {
    Integer known = numbers.get(term);
    return known != null ? known : numbers.computeIfAbsent(term, reading.dictionary()::number);
  }

  private RoaringBitmap numbers(Stream<Node> terms, ReadContext reading) {
    RoaringBitmap set = new RoaringBitmap();
    terms.forEach(term -> set.add(number(term, reading)));
    return set;
  }

  boolean merges() {
    return full && vocabulary.rules().mergesIndividuals();
  }

  List<Role> subRoles(Node relation) {
    return subRoles.computeIfAbsent(
        relation,
        unused ->
            vocabulary.subRelations(relation).stream()
                .filter(role -> full || !role.inverted())
                .toList());
  }

  RelationDefinition definition(Node relation) {
    return definitions.computeIfAbsent(relation, unused -> new RelationDefinition(this, relation));
  }

  Steps steps(Role role) {
    return steps.computeIfAbsent(
        role,
        unused -> {
          Set<Role> roles = ImmutableSet.copyOf(Traverser.forGraph(this::parts).breadthFirst(role));
          return new Steps(
              roles, roles.stream().anyMatch(part -> chainRules.containsKey(part.relation())));
        });
  }

  private List<Role> parts(Role role) {
    List<Role> parts = new ArrayList<>(subRoles(role.relation()));
    chainRules(role.relation()).forEach(rule -> parts.addAll(rule.chain()));
    return role.inverted() ? Lists.transform(parts, Role::inverse) : parts;
  }

  List<Role> superRoles(Node relation) {
    return vocabulary.superRelations(relation).stream()
        .filter(role -> full || !role.inverted())
        .toList();
  }

  List<ChainRule> chainRules(Node relation) {
    return chainRules.get(relation);
  }

  boolean isTransitivity(ChainRule rule) {
    return rule.chain().stream().allMatch(role -> isEquivalent(role, rule.relation()));
  }

  boolean isEquivalent(Role role, Node relation) {
    return vocabulary.subRelations(relation).contains(role)
        && vocabulary.superRelations(relation).contains(role);
  }

  List<ValueRule> valueRules(Node relation) {
    return valueRules.get(relation);
  }

  /** Returns the relations that can hold of an individual which has none of their subrelations. */
  RoaringBitmap derivedRelations(ReadContext reading) {
    return numberSets.computeIfAbsent(
        ChainRule.class,
        unused ->
            numbers(
                Stream.concat(chainRules.keySet().stream(), valueRules.keySet().stream())
                    .flatMap(relation -> superRoles(relation).stream())
                    .map(Role::relation),
                reading));
  }

  TypeRules typeRules() {
    return typeRules.get();
  }

  private TypeRules indexTypeRules() {
    ImmutableListMultimap.Builder<Role, Node> byRole = ImmutableListMultimap.builder();
    ImmutableSet.Builder<Node> others = ImmutableSet.builder();
    for (ConceptRule rule : conceptRules.values()) {
      if (rule.body() instanceof Condition.Any any) {
        byRole.put(any.role(), rule.concept());
      } else {
        others.add(rule.concept());
      }
    }
    return new TypeRules(byRole.build(), others.build().asList());
  }

  Goal goal(Node concept) {
    return goals.computeIfAbsent(concept, unused -> define(vocabulary.subConcepts(concept)));
  }

  Goal goal(ValueRule rule) {
    return goals.computeIfAbsent(rule, unused -> new Goal(Set.of(), List.of(rule.body())));
  }

  /**
   * A rule that asks for a member of the concept cannot add one. Leaving those out removes the
   * recursion from most ontologies, where Student is defined as a Person who takes a course.
   */
  private Goal define(Set<Node> subConcepts) {
    return new Goal(
        subConcepts,
        subConcepts.stream()
            .flatMap(concept -> conceptRules.get(concept).stream())
            .map(ConceptRule::body)
            .filter(body -> !presupposes(body, subConcepts))
            .distinct()
            .toList());
  }

  private static boolean presupposes(Condition body, Set<Node> concepts) {
    return (body instanceof Condition.Member member && concepts.contains(member.concept()))
        || (body instanceof Condition.And and
            && and.parts().stream().anyMatch(part -> presupposes(part, concepts)));
  }

  RoaringBitmap types(Goal goal, ReadContext reading) {
    return typeNumbers.computeIfAbsent(goal, unused -> numbers(goal.types.stream(), reading));
  }

  /** Returns the goals that depend on each other and on this one; none if it is not recursive. */
  Set<Goal> cycle(Goal goal) {
    return cycles.computeIfAbsent(
        goal,
        unused ->
            reach(goal).stream()
                .filter(other -> other instanceof Goal && reach(other).contains(goal))
                .map(Goal.class::cast)
                .collect(toImmutableSet()));
  }

  /** Tells whether a goal, or a relation, depends on any goal that depends on itself. */
  boolean isRecursive(Object goalOrRelation) {
    return recursive.computeIfAbsent(
        goalOrRelation,
        unused ->
            reach(goalOrRelation).stream()
                .anyMatch(used -> used instanceof Goal && reach(used).contains(used)));
  }

  /** Tells whether a condition, or a relation, depends on any of some goals. */
  boolean dependsOn(Object conditionOrRelation, Set<Goal> some) {
    return !some.isEmpty() && some.stream().anyMatch(reach(conditionOrRelation)::contains);
  }

  /** Returns the numbers of the relations whose statements a goal is worked out from. */
  RoaringBitmap inputs(Goal goal, ReadContext reading) {
    return numberSets.computeIfAbsent(
        goal, unused -> numbers(Stream.concat(relationsUnder(goal), aliasRelations()), reading));
  }

  /** Returns the numbers of the relations that decide which individuals are the same. */
  RoaringBitmap aliasInputs(ReadContext reading) {
    return numberSets.computeIfAbsent(
        SameAsClosure.class, unused -> numbers(aliasRelations(), reading));
  }

  private Stream<Node> aliasRelations() {
    if (!merges()) {
      return Stream.of();
    }
    return Stream.concat(
        Stream.of(OWL2.sameAs.asNode()),
        vocabulary.rules().inverseFunctional().stream().flatMap(this::relationsUnder));
  }

  private Stream<Node> relationsUnder(Object start) {
    return reach(start).stream().filter(Node.class::isInstance).map(Node.class::cast);
  }

  /** Returns all that a goal, a condition or a relation's node depends on, directly or not. */
  Set<Object> reach(Object start) {
    return reach.computeIfAbsent(
        start,
        unused ->
            ImmutableSet.copyOf(Traverser.<Object>forGraph(this::uses).breadthFirst(uses(start))));
  }

  private List<Object> uses(Object user) {
    List<Object> used = new ArrayList<>();
    if (user instanceof Goal goal) {
      used.add(RDF.Nodes.type);
      used.addAll(goal.bodies);
    } else if (user instanceof Node relation) {
      subRoles(relation).forEach(role -> used.add(role.relation()));
      chainRules(relation).forEach(rule -> rule.chain().forEach(role -> used.add(role.relation())));
      valueRules(relation).forEach(rule -> used.add(goal(rule)));
    } else if (user instanceof Condition.Member member) {
      used.add(goal(member.concept()));
    } else if (user instanceof Condition.And and) {
      used.addAll(and.parts());
    } else if (user instanceof Condition.Or or) {
      used.addAll(or.parts());
    } else if (user instanceof Condition.Some some) {
      used.addAll(List.of(some.role().relation(), some.filler()));
    } else if (user instanceof Condition.Any any) {
      used.add(any.role().relation());
    } else if (user instanceof Condition.HasLiteral has) {
      used.add(has.relation());
    } else if (user instanceof Condition.HasDatatype has) {
      used.add(has.relation());
    }
    return used;
  }
}
