/**
 * What must travel for a query to be answered? All matching, inferring, scoring and counting is the
 * engine's, within the shards; this only decides which sets and rows go where.
 */
@NullMarked
package io.cairn.spark.internal.query;

import org.jspecify.annotations.NullMarked;
