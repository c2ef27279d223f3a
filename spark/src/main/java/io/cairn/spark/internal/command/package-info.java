/** How do the commands get a session, and reach a cluster through it? */
@NullMarked
package io.cairn.spark.internal.command;

import org.jspecify.annotations.NullMarked;
