/** How does Jena see an index? As a transactional dataset that can be read and written. */
@NullMarked
package io.cairn.internal.jena;

import org.jspecify.annotations.NullMarked;
