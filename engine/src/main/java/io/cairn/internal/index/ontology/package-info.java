/** What is left of an ontology once it is compiled? Plain rules, and their stored form. */
@NullMarked
package io.cairn.internal.index.ontology;

import org.jspecify.annotations.NullMarked;
