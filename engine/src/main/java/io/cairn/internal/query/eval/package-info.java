/**
 * How is a tree-shaped query answered? Bottom-up, set by set. This package also has what all parts
 * of a query share: its context, and the plan that it reports to.
 */
@NullMarked
package io.cairn.internal.query.eval;

import org.jspecify.annotations.NullMarked;
