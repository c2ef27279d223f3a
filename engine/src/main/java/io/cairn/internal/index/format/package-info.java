/** What is on disk? One class for each stored structure, its reader beside its writer. */
@NullMarked
package io.cairn.internal.index.format;

import org.jspecify.annotations.NullMarked;
