/** What does every layer need of the JVM? Threads, and libraries that print nothing. */
@NullMarked
package io.cairn.internal.runtime;

import org.jspecify.annotations.NullMarked;
