/** Which members come first? Carries scores up a query tree, and takes the best after the joins. */
@NullMarked
package io.cairn.internal.search.rank;

import org.jspecify.annotations.NullMarked;
