/** What is a term, a value, a word? How do files become statements? */
@NullMarked
package io.cairn.internal.rdf;

import org.jspecify.annotations.NullMarked;
