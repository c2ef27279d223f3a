/**
 * Compiles OWL and RDFS ontologies for Cairn. Start at {@link io.cairn.reasoner.OntologyCompiler}.
 */
@NullMarked
package io.cairn.reasoner;

import org.jspecify.annotations.NullMarked;
