/**
 * How does SPARQL reach the planner? Jena parses it and gives the algebra, which is confined and
 * rewritten here. Jena sees the index as a dataset that has its own query engine.
 */
@NullMarked
package io.cairn.internal.query.sparql;

import org.jspecify.annotations.NullMarked;
