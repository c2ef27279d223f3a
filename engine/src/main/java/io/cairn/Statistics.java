package io.cairn;

import com.google.common.collect.ImmutableMap;
import java.util.Map;

/**
 * The counts and the size of one commit. Later versions may add parts to {@code bytesByPart}.
 *
 * @param statements the asserted statements, in all graphs
 * @param individuals the terms that are a subject, or an object other than of {@code rdf:type}
 * @param relations the relations that a statement uses or the ontology names
 * @param concepts the concepts that have an asserted member or that the ontology names
 * @param graphs the named graphs
 * @param blocks the blocks of all posting lists
 * @param hubPages the pages that hold position lists too long for a block
 * @param splits the blocks that were cut from another since the index was made
 * @param blockSize the most members of a block
 * @param segments Lucene's segments
 * @param format the version of the format
 * @param bytes the size of the commit's files and of the landmark table
 * @param bytesByPart where those bytes go, by names fit to show, in a fixed order
 */
public record Statistics(
    long statements,
    long individuals,
    long relations,
    long concepts,
    long graphs,
    long blocks,
    long hubPages,
    long splits,
    int blockSize,
    int segments,
    int format,
    long bytes,
    Map<String, Long> bytesByPart) {
  /** Copies the map. */
  public Statistics {
    bytesByPart = ImmutableMap.copyOf(bytesByPart);
  }
}
