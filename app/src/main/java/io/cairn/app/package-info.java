/**
 * How does a user reach Cairn without writing Java? {@code commands} reads the command line and
 * runs it, {@code server} answers HTTP, and {@code output} writes for people and for pipes. Only
 * {@link io.cairn.app.Main} is public API.
 */
@NullMarked
package io.cairn.app;

import org.jspecify.annotations.NullMarked;
