/** How does an index follow a log of RDF Patches, and start over from a snapshot if it must? */
@NullMarked
package io.cairn.updater.internal.patch;

import org.jspecify.annotations.NullMarked;
