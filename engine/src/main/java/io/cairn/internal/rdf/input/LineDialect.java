package io.cairn.internal.rdf.input;

import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/**
 * How the lines of one file are to be read.
 *
 * @param quads whether a line may name a graph
 * @param base what relative IRIs are resolved against; without one they are kept, unless strict
 * @param targetGraph the graph that takes the default graph's statements, if any
 */
record LineDialect(
    boolean strict,
    boolean quads,
    @Nullable String base,
    @Nullable Node targetGraph,
    BlankNodeScope scope) {}
