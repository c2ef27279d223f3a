package io.cairn.internal.search.rank;

import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.text.Keywords;
import org.roaringbitmap.RoaringBitmap;

/**
 * Tells whose text counts for whom. The donors of an individual, which is their heir, are itself,
 * all that are the same as it, and their labels of SKOS-XL. It scores as its best donor does.
 */
final class Inheritance {
  /** What a label keeps of its score. That puts it after all others who have every word. */
  static final double OF_LABEL = 0.02;

  private final Facts facts;
  private final Keywords keywords;

  Inheritance(Facts facts, Keywords keywords) {
    this.facts = facts;
    this.keywords = keywords;
  }

  /** Tells whether anyone may have a donor other than itself. */
  boolean applies() {
    return keywords.isInherited();
  }

  RoaringBitmap donorsOf(RoaringBitmap heirs) {
    return applies()
        ? keywords.labelNodes().withLabels(facts.withAliases(Extent.of(heirs)).all())
        : heirs;
  }

  int[] donorsOf(int heir) {
    facts.reading().tick();
    return applies() ? donorsOf(RoaringBitmap.bitmapOf(heir)).toArray() : new int[] {heir};
  }

  RoaringBitmap heirsOf(RoaringBitmap donors) {
    return applies() ? keywords.withHeirs(Extent.of(donors)).all() : donors;
  }

  int[] heirsOf(int donor) {
    return applies() ? heirsOf(RoaringBitmap.bitmapOf(donor)).toArray() : new int[] {donor};
  }

  /** Returns what an individual keeps of its best donor's score. */
  double share(int heir) {
    return applies() && keywords.labelNodes().isLabel(heir) ? OF_LABEL : 1;
  }
}
