package io.cairn.bench.internal.micro;

import io.cairn.Source;
import io.cairn.bench.internal.generator.Generator;
import io.cairn.internal.rdf.input.ReadPurpose;
import io.cairn.internal.rdf.input.SourceReader;
import io.cairn.internal.rdf.term.StatementChunk;
import io.cairn.internal.rdf.term.StatementSink;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.lang.StreamRDFCounting;
import org.apache.jena.riot.system.StreamRDFLib;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** Reads a university as N-Triples from memory, with Cairn's reader and with Jena's. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class Parsing {
  private byte[] text = new byte[0];

  @Setup
  public void generate() throws IOException {
    var out = new ByteArrayOutputStream();
    new Generator(0).write(0, 1, out);
    text = out.toByteArray();
  }

  @Benchmark
  public long cairn(Blackhole blackhole) {
    StatementSink sink =
        new StatementSink() {
          @Override
          public void statements(StatementChunk chunk) {
            blackhole.consume(chunk);
          }

          @Override
          public void prefix(String prefix, String iri) {}
        };
    Source source = Source.of(new ByteArrayInputStream(text), "university.nt");
    return SourceReader.read(source, ReadPurpose.ADD, sink).statements();
  }

  @Benchmark
  public long jena() {
    StreamRDFCounting sink = StreamRDFLib.count();
    RDFParser.source(new ByteArrayInputStream(text))
        .lang(Lang.NTRIPLES)
        .checking(false)
        .parse(sink);
    return sink.count();
  }
}
