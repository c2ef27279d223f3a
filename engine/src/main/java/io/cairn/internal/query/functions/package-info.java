/** How does SPARQL ask for ranked text? Property functions, and concepts written as queries. */
@NullMarked
package io.cairn.internal.query.functions;

import org.jspecify.annotations.NullMarked;
