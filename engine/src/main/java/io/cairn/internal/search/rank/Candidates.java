package io.cairn.internal.search.rank;

import io.cairn.internal.facts.Extent;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Who may be among the best of a search.
 *
 * @param allowed the set that they are in, or null for all who have the one term of the query in
 *     their own text
 * @param factor scales the score of each, by at most 1
 */
public record Candidates(@Nullable Extent allowed, IntToDoubleFunction factor) {}
