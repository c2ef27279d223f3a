/** Where do the shards lie, and which commit of each is the current one? */
@NullMarked
package io.cairn.spark.internal.storage;

import org.jspecify.annotations.NullMarked;
