/** How do SPARQL Update and RDF Patch become changes of a transaction? */
@NullMarked
package io.cairn.internal.update;

import org.jspecify.annotations.NullMarked;
