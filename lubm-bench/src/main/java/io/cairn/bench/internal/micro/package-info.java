/** How fast are the engine's inner loops? JMH measures them. */
@NullMarked
package io.cairn.bench.internal.micro;

import org.jspecify.annotations.NullMarked;
