/** How does code that was written for Jena read and write an index? */
@NullMarked
package io.cairn.internal.dataset;

import org.jspecify.annotations.NullMarked;
