/** Which results are the right ones? The files of queries and judgements that TREC defined. */
@NullMarked
package io.cairn.internal.search.judge;

import org.jspecify.annotations.NullMarked;
