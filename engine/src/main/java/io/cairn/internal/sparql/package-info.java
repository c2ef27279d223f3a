/**
 * How does SPARQL reach the evaluator? Jena parses, and runs the operators above a basic graph
 * pattern; the patterns run here.
 */
@NullMarked
package io.cairn.internal.sparql;

import org.jspecify.annotations.NullMarked;
