/** How does what a user has typed or clicked become a tree query? */
@NullMarked
package io.cairn.app.tree;

import org.jspecify.annotations.NullMarked;
