/**
 * How does SPARQL reach the evaluator? Jena parses it and evaluates its expressions. The algebra
 * runs here, on streams of solutions that hold numbers rather than terms.
 */
@NullMarked
package io.cairn.internal.query.sparql;

import org.jspecify.annotations.NullMarked;
