/** How do SPARQL Update and RDF Patch become changes of a transaction? */
@NullMarked
package io.cairn.internal.query.update;

import org.jspecify.annotations.NullMarked;
