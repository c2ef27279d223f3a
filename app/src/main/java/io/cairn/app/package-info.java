/**
 * The command line. {@link io.cairn.app.Main} lists the commands; each is one class that extends
 * {@code IndexCommand}, writes through the {@code Console}, and reports a failure by throwing.
 */
@NullMarked
package io.cairn.app;

import org.jspecify.annotations.NullMarked;
