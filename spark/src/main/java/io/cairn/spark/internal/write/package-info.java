/** How does a change reach the shards? Files are parsed side by side, and statements go home. */
@NullMarked
package io.cairn.spark.internal.write;

import org.jspecify.annotations.NullMarked;
