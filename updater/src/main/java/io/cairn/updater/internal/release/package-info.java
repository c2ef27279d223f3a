/**
 * How does an index get from one release to the next? A catalog finds the files; their statements
 * are sorted, and merged with the record of the last release.
 */
@NullMarked
package io.cairn.updater.internal.release;

import org.jspecify.annotations.NullMarked;
