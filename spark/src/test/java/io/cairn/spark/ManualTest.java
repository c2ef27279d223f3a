package io.cairn.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.Results;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs the example in {@code docs/cluster.md}, with its two paths made local. */
class ManualTest {
  private static final Pattern EXAMPLE =
      Pattern.compile("```java\n(.*?)\n\n(.*?)```", Pattern.DOTALL);

  private static final String PROGRAM =
      """
      %s
      public class Manual {
        public static Object run(org.apache.spark.sql.SparkSession spark, String index, String dumps) {
          %s
          return java.util.List.of(top, rows.first().mkString(" "));
        }
      }
      """;

  @Test
  void theJavaExampleRuns(@TempDir Path folder, @TempDir Path dumps) throws Exception {
    Files.writeString(
        dumps.resolve("films.ttl"),
        """
        PREFIX dbo: <http://dbpedia.org/ontology/>
        <urn:sleepless> dbo:abstract "A romantic comedy" ; dbo:director <urn:ephron> .
        <urn:heat> dbo:abstract "A crime film" .
        """);
    Matcher example = EXAMPLE.matcher(Files.readString(Path.of("..", "docs", "cluster.md")));
    assertThat(example.find()).isTrue();
    String body =
        example.group(2).replace("\"hdfs:///films\"", "index").replace("\"/mnt/dumps\"", "dumps");
    assertThat(body).doesNotContain("hdfs:", "/mnt");
    Path source =
        Files.writeString(folder.resolve("Manual.java"), PROGRAM.formatted(example.group(1), body));
    assertThat(
            ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", "" + source))
        .isZero();

    try (SparkSession spark = TestSessions.start("local[2]");
        var classes = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      List<?> outcome =
          (List<?>)
              classes
                  .loadClass("Manual")
                  .getMethod("run", SparkSession.class, String.class, String.class)
                  .invoke(null, spark, folder.resolve("index").toString(), dumps.toString());
      assertThat(((Results) outcome.get(0)).hits()).hasSize(1);
      assertThat(outcome.get(1)).isEqualTo("<urn:sleepless> <urn:ephron>");
    }
  }
}
