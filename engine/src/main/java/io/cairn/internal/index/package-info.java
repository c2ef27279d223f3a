/** What is on disk? How is it read, changed, checked and upgraded? */
@NullMarked
package io.cairn.internal.index;

import org.jspecify.annotations.NullMarked;
