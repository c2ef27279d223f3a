/**
 * How does an index follow changesets? A scan finds those after the cursor, and NetChanges reduces
 * many of them to the last word on each statement.
 */
@NullMarked
package io.cairn.updater.internal.live;

import org.jspecify.annotations.NullMarked;
