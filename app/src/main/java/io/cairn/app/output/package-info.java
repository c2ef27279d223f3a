/** How do results, progress and errors reach a terminal or a pipe? */
@NullMarked
package io.cairn.app.output;

import org.jspecify.annotations.NullMarked;
