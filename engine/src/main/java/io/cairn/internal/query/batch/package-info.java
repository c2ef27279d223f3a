/**
 * What do operators pass to each other, and where do they keep what grows? Columns of ids, and
 * tables in scratch memory.
 */
@NullMarked
package io.cairn.internal.query.batch;

import org.jspecify.annotations.NullMarked;
