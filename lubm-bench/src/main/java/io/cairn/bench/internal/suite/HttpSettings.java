package io.cairn.bench.internal.suite;

import io.cairn.bench.internal.engines.AnswerFormat;
import io.cairn.bench.internal.measure.Budget;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a run of a suite over HTTP was asked for.
 *
 * @param rename the part of an IRI that gains the number of its copy
 * @param queries the file of operator queries, or the folder of BSBM's mixes
 * @param only the names of the queries to run; all if it is empty
 * @param index where Cairn's index is kept between runs, if it is
 * @param warmUp the time for which each engine is warmed on each set of queries
 */
public record HttpSettings(
    Path data,
    int copies,
    String rename,
    Path queries,
    Set<String> only,
    AnswerFormat format,
    @Nullable Path index,
    Budget warmUp,
    String smallHeap,
    long seed) {}
