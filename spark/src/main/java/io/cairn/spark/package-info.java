/**
 * How does a program use a sharded index on Apache Spark? Everything under {@code internal} may
 * change without notice.
 */
@NullMarked
package io.cairn.spark;

import org.jspecify.annotations.NullMarked;
