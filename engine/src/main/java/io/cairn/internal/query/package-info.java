/** How is a query planned and run? */
@NullMarked
package io.cairn.internal.query;

import org.jspecify.annotations.NullMarked;
