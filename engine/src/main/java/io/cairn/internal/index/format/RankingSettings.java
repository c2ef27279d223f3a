package io.cairn.internal.index.format;

import com.google.common.collect.ImmutableSortedMap;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.text.LocalNames;
import java.util.Map;

/**
 * What the user has said about properties, each by its IRI. It is part of the {@link Manifest}.
 *
 * @param weights what a word in a property counts for, where that is not 1
 * @param names whether a property gives names, where its local name is not to decide that
 */
public record RankingSettings(Map<String, Double> weights, Map<String, Boolean> names) {
  public static final RankingSettings STANDARD = new RankingSettings(Map.of(), Map.of());

  public RankingSettings {
    weights = ImmutableSortedMap.copyOf(weights);
    names = ImmutableSortedMap.copyOf(names);
  }

  /** Tells whether an encoded relation gives its subjects their names. */
  public boolean isName(byte[] relation) {
    Boolean chosen = names.isEmpty() ? null : names.get(TermCodec.decode(relation).getURI());
    return chosen != null ? chosen : LocalNames.isNaming(relation);
  }
}
