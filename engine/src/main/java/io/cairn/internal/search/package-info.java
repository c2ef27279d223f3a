/** What comes first? What else do the results have? What links them? */
@NullMarked
package io.cairn.internal.search;

import org.jspecify.annotations.NullMarked;
