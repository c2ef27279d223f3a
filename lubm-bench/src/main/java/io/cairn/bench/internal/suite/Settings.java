package io.cairn.bench.internal.suite;

import io.cairn.bench.internal.engines.Engine;
import io.cairn.bench.internal.measure.Budget;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a run was asked for.
 *
 * @param data the official generator's files, in place of generated ones
 * @param next the university that follows those
 * @param dbpedia the folder that has {@code films}, {@code links} and {@code releases}
 * @param judged the folder that has a folder for each collection with relevance judgements
 * @param budget the time for which each query is sampled, of which all other times are multiples
 */
public record Settings(
    int universities,
    @Nullable Path data,
    @Nullable Path next,
    @Nullable Path dbpedia,
    Path judged,
    List<Engine> engines,
    Set<String> parts,
    List<Integer> blockSizes,
    Budget budget,
    HttpSettings http) {}
