package io.cairn.app.output;

import io.cairn.internal.rdf.input.BlankNodeLabels;
import java.util.HashMap;
import java.util.Map;
import org.apache.jena.graph.Node;

/**
 * Labels the blank nodes of one result: {@code b0}, {@code b1} and so on for as many as are worth
 * remembering, and the rest by their stored labels.
 */
final class BlankLabels {
  private static final int REMEMBERED = 1 << 13;

  private final Map<Node, String> labels = new HashMap<>();
  private final int remembered;

  private BlankLabels(int remembered) {
    this.remembered = remembered;
  }

  static BlankLabels numbered() {
    return new BlankLabels(REMEMBERED);
  }

  /** Returns labels that stay the same from one result to the next. */
  static BlankLabels stored() {
    return new BlankLabels(0);
  }

  String of(Node blank) {
    String label = labels.get(blank);
    if (label == null && labels.size() < remembered) {
      label = "b" + labels.size();
      labels.put(blank, label);
    }
    return label != null ? label : BlankNodeLabels.encode(blank.getBlankNodeLabel());
  }
}
