/**
 * Which axioms does a file stand for? Finds its imports, tells its syntax, and parses it. The OWL
 * API is only ever handed text or triples, so it neither guesses a syntax nor opens a connection.
 */
@NullMarked
package io.cairn.reasoner.internal.read;

import org.jspecify.annotations.NullMarked;
