/**
 * In which order does a query run? One planner turns the algebra into operators, and orders the
 * joins of patterns, paths, text and subqueries by the counts of the index.
 */
@NullMarked
package io.cairn.internal.query.plan;

import org.jspecify.annotations.NullMarked;
