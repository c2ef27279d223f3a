/**
 * How is an index kept in step with a source that publishes releases or changesets? Start at {@link
 * io.cairn.updater.Sync}.
 */
@NullMarked
package io.cairn.updater;

import org.jspecify.annotations.NullMarked;
