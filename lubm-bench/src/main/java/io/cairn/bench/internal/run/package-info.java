/**
 * Where does the work happen? In JVMs of its own, and in a folder that outlives a run or does not.
 */
@NullMarked
package io.cairn.bench.internal.run;

import org.jspecify.annotations.NullMarked;
