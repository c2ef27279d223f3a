/**
 * Which rows does a commit add to the answer of a standing query, and which does it remove? One
 * thread reads each commit from the log and looks up the queries that it can touch. Each of those
 * is then evaluated again, but only for the individuals that the commit may have affected.
 */
@NullMarked
package io.cairn.internal.query.watch;

import org.jspecify.annotations.NullMarked;
