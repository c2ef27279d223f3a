/**
 * How does a program compile an OWL or RDFS ontology for Cairn? Start at {@link
 * io.cairn.reasoner.OntologyCompiler}.
 */
@NullMarked
package io.cairn.reasoner;

import org.jspecify.annotations.NullMarked;
