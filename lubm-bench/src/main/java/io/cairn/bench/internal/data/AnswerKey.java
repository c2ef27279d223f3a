package io.cairn.bench.internal.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.gson.Gson;
import io.cairn.bench.internal.measure.Question;
import io.cairn.bench.internal.oracle.Closure;
import io.cairn.bench.internal.run.Forks;
import io.cairn.bench.internal.run.Workspace;
import io.cairn.bench.internal.workload.Lubm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The oracle's answers, and the closure that the peers query. Each is worked out once. */
public final class AnswerKey {
  private final Workspace workspace;
  private final Forks forks;

  public AnswerKey(Workspace workspace, Forks forks) {
    this.workspace = workspace;
    this.forks = forks;
  }

  /** Returns the 14 queries of LUBM. */
  public List<Question> lubm(Dataset data) throws IOException {
    return questions(data, lubmQueries());
  }

  /** Returns some of the queries of LUBM. */
  public List<Question> lubm(Dataset data, List<Integer> numbers) throws IOException {
    List<Question> all = lubm(data);
    return numbers.stream().map(number -> all.get(number - 1)).toList();
  }

  /** Answers basic graph patterns, which are given by name. */
  public List<Question> questions(Dataset data, Map<String, String> queries) throws IOException {
    Path file =
        workspace.obtain(
            name(data, queries),
            draft ->
                forks.run(
                    "Working out the answers on " + data.title(),
                    () -> save(Closure.read(List.of(data.file())), queries, draft)));
    return List.of(new Gson().fromJson(Files.readString(file), Question[].class));
  }

  /** Returns LUBM data with all that it entails, and works out its answers on the way. */
  public Dataset closure(Dataset data) throws IOException {
    String key = data.key() + "-closure";
    Map<String, String> queries = lubmQueries();
    Path answers = workspace.fresh("answers");
    Path file =
        workspace.obtain(
            key + ".nt",
            draft -> {
              workspace.requireFree(3 * Files.size(data.file()));
              forks.run(
                  "Materialising " + data.title(),
                  () -> {
                    Closure closure = Closure.read(List.of(data.file()));
                    PlainData.write(draft, closure::forEach);
                    return save(closure, queries, answers);
                  });
              workspace.keep(name(data, queries), answers);
            });
    return new Dataset(key, "the closure of " + data.title(), file, data.universities());
  }

  private static Path save(Closure closure, Map<String, String> queries, Path file)
      throws IOException {
    List<Question> questions = new ArrayList<>();
    queries.forEach((name, text) -> questions.add(new Question(name, text, closure.answer(text))));
    return Files.writeString(file, new Gson().toJson(questions));
  }

  private static String name(Dataset data, Map<String, String> queries) {
    return data.key()
        + "-answers-"
        + Hashing.murmur3_32_fixed().hashString(queries.toString(), UTF_8)
        + ".json";
  }

  private static Map<String, String> lubmQueries() {
    Map<String, String> queries = new LinkedHashMap<>();
    IntStream.rangeClosed(1, Lubm.QUERIES).forEach(n -> queries.put("Q" + n, Lubm.query(n)));
    return queries;
  }
}
