/**
 * What has each commit changed? The log says so, by statements. Its end makes commits durable
 * before a checkpoint has them, and the rest feeds replicas and standing queries.
 */
@NullMarked
package io.cairn.internal.index.log;

import org.jspecify.annotations.NullMarked;
