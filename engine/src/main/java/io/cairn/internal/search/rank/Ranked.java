package io.cairn.internal.search.rank;

import java.util.function.Supplier;

/**
 * One result in its place.
 *
 * @param reason why it is only close, or nothing for a hit
 */
public record Ranked(int member, double score, String reason, Supplier<Explanation> explanation) {}
