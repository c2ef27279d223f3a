/** What do all runs share? The cursor, the locks, the files beside the index, and the report. */
@NullMarked
package io.cairn.updater.internal.run;

import org.jspecify.annotations.NullMarked;
