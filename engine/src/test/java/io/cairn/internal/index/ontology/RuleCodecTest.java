package io.cairn.internal.index.ontology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.Ontology;
import io.cairn.internal.index.ontology.RuleSet.ChainRule;
import io.cairn.internal.index.ontology.RuleSet.ConceptRule;
import io.cairn.internal.index.ontology.RuleSet.ValueRule;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.XSD;
import org.junit.jupiter.api.Test;

class RuleCodecTest {
  private static final Node A = NodeFactory.createURI("urn:x:a");
  private static final Node AB = NodeFactory.createURI("urn:x:ab");
  private static final Node P = NodeFactory.createURI("urn:x:é");
  private static final Node TEXT = NodeFactory.createLiteralLang("Straße", "de");
  private static final Role ROLE = new Role(P, false);

  private static RuleSet sample(Map<Node, Set<Node>> superConcepts) {
    var body =
        new Condition.And(
            List.of(
                new Condition.Or(List.of(new Condition.Member(A), new Condition.Is(AB))),
                new Condition.Some(ROLE.inverse(), new Condition.Any(ROLE)),
                new Condition.HasLiteral(P, TEXT),
                new Condition.HasDatatype(P, XSD.date.asNode())));
    return new RuleSet(
        superConcepts,
        Map.of(P, Set.of(ROLE, ROLE.inverse())),
        List.of(new ConceptRule(AB, body), new ConceptRule(A, new Condition.Any(ROLE))),
        List.of(new ChainRule(P, List.of(ROLE.inverse(), ROLE))),
        List.of(new ValueRule(ROLE, TEXT, body)),
        Set.of(P),
        true,
        List.of(Triple.create(NodeFactory.createBlankNode("b"), P, TEXT)),
        Map.of("disjoint classes", 300, "cardinality", 1));
  }

  private static RuleSet sample() {
    return sample(ImmutableMap.of(A, ImmutableSet.of(A, AB), AB, Set.of(AB)));
  }

  private static Kind failure(byte[] bytes) {
    return catchThrowableOfType(CairnException.class, () -> RuleCodec.decode(bytes)).kind();
  }

  @Test
  void readsWhatItWrote() {
    var empty =
        new RuleSet(
            Map.of(), Map.of(), List.of(), List.of(), List.of(), Set.of(), false, List.of(),
            Map.of());
    assertThat(RuleCodec.decode(RuleCodec.encode(sample()))).isEqualTo(sample());
    assertThat(RuleCodec.decode(RuleCodec.encode(empty))).isEqualTo(empty);
  }

  @Test
  void bytesDoNotDependOnIterationOrder() {
    RuleSet reordered = sample(ImmutableMap.of(AB, Set.of(AB), A, ImmutableSet.of(AB, A)));
    assertThat(RuleCodec.encode(reordered)).isEqualTo(RuleCodec.encode(sample()));
  }

  @Test
  void noticesEveryTruncationAndEveryChangedByte() {
    byte[] bytes = RuleCodec.encode(sample());
    for (int i = 0; i < bytes.length; i++) {
      byte[] changed = bytes.clone();
      changed[i] ^= 0x10;
      assertThat(failure(changed)).isEqualTo(Kind.CORRUPT);
      assertThat(failure(Arrays.copyOf(bytes, i))).isEqualTo(Kind.CORRUPT);
    }
  }

  @Test
  void tellsANewerFormatFromDamage() {
    byte[] bytes = RuleCodec.encode(sample());
    bytes[4]++;
    var crc = new CRC32();
    crc.update(bytes, 0, bytes.length - 4);
    ByteBuffer.wrap(bytes).putInt(bytes.length - 4, (int) crc.getValue());
    assertThat(failure(bytes)).isEqualTo(Kind.FORMAT_TOO_NEW);
  }

  @Test
  void ontologySummarisesItsBytesAndKeepsThemToItself() {
    byte[] bytes = RuleCodec.encode(sample());
    Ontology ontology = Ontology.fromBytes(bytes);
    Arrays.fill(bytes, (byte) 0);
    Arrays.fill(ontology.toBytes(), (byte) 0);

    Ontology same = Ontology.fromBytes(RuleCodec.encode(sample()));
    assertThat(ontology).isEqualTo(same).hasSameHashCodeAs(same);
    assertThat(ontology).isNotEqualTo(Ontology.fromBytes(RuleCodec.encode(sample(Map.of()))));
    assertThat(ontology).hasToString("2 concepts, 1 relations, 5 rules");
    assertThat(ontology.mergesIndividuals()).isTrue();
    assertThat(ontology.unusedAxioms())
        .containsExactly(Map.entry("cardinality", 1), Map.entry("disjoint classes", 300));
  }
}
