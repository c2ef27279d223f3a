/** How do Cairn's other modules reach what the public types keep to themselves? */
@NullMarked
package io.cairn.internal.bridge;

import org.jspecify.annotations.NullMarked;
