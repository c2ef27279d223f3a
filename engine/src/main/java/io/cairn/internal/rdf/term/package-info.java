/** How is an RDF term spelled in bytes? One encoding serves parsers, batches and the index. */
@NullMarked
package io.cairn.internal.rdf.term;

import org.jspecify.annotations.NullMarked;
