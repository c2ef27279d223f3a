/** How do rows reach the shards? Spark moves them, and the engine runs where they arrive. */
@NullMarked
package io.cairn.spark.internal.flow;

import org.jspecify.annotations.NullMarked;
