/**
 * What should the answers be? Materialises the closure of LUBM data and joins over it, with no code
 * of the engine or of the reasoner bridge.
 */
@NullMarked
package io.cairn.bench.internal.oracle;

import org.jspecify.annotations.NullMarked;
