package io.cairn.internal.rdf.input;

import com.google.common.collect.Ordering;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.cairn.ReadReport;
import io.cairn.internal.rdf.input.InputFiles.Listing;
import io.cairn.internal.rdf.input.ReadSettings.NamedStream;
import io.cairn.internal.rdf.term.StatementSink;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.UnaryOperator;
import org.apache.jena.sys.JenaSystem;

/** Reads a {@code Source}: finds its files, and gives each to the parser for its syntax. */
public final class SourceReader {
  static {
    JenaSystem.init();
  }

  private final ReadSettings settings;
  private final ReadPurpose purpose;
  private final SinkAdapter adapter;
  private final Rejects rejects;
  private final List<Path> passedOver = new ArrayList<>();

  private SourceReader(
      ReadSettings settings, ReadPurpose purpose, SinkAdapter adapter, Rejects rejects) {
    this.settings = settings;
    this.purpose = purpose;
    this.adapter = adapter;
    this.rejects = rejects;
  }

  /**
   * Gives the statements of a source to {@code sink}, in order and on this thread. No thread
   * outlives the call, and what the sink throws passes through. After a failure the sink has seen
   * part of the input, which the caller must discard.
   *
   * @throws CairnException of kind {@code INPUT}, naming file, line and cause; {@code CANCELLED} if
   *     this thread is interrupted; or {@code STORAGE} if the rejects file cannot be written
   */
  public static ReadReport read(ReadRequest source, ReadPurpose purpose, StatementSink sink) {
    return read(ReadSettings.of(source), purpose, sink);
  }

  /** Reads with settings that a {@code Source} does not offer. */
  public static ReadReport read(ReadSettings settings, ReadPurpose purpose, StatementSink sink) {
    List<Listing> listings = InputFiles.list(settings);
    NamedStream stream = settings.stream();
    var adapter = new SinkAdapter(sink, settings.progress(), stream != null ? -1 : size(listings));
    try (var rejects = new Rejects(settings.rejects())) {
      var reader = new SourceReader(settings, purpose, adapter, rejects);
      if (stream != null) {
        reader.readStream(stream);
      }
      listings.forEach(reader::readListing);
      return new ReadReport(
          adapter.statementCount(),
          rejects.count(),
          rejects.problems(),
          Ordering.natural().sortedCopy(reader.passedOver),
          rejects.publish());
    } catch (SinkAdapter.CallerFailure e) {
      throw e.original;
    }
  }

  /** Returns the files that a read would take, having looked into those of unknown extension. */
  public static List<Path> files(ReadRequest source) {
    return InputFiles.list(ReadSettings.of(source)).stream()
        .flatMap(listing -> sort(listing, ReadSettings.of(source), new ArrayList<>()).stream())
        .toList();
  }

  /**
   * Sorts the entries of a source as a read would, and fails as it would on a folder without RDF.
   *
   * @param passedOver gets those that are left unread
   */
  public static List<Path> files(ReadSettings settings, List<Path> passedOver) {
    List<Path> files = new ArrayList<>();
    for (Listing listing : InputFiles.list(settings)) {
      if (!files.addAll(sort(listing, settings, passedOver))) {
        throw InputFiles.noRdfIn(listing.root());
      }
    }
    return files;
  }

  private static List<Path> sort(Listing listing, ReadSettings settings, List<Path> passedOver) {
    List<Path> files = new ArrayList<>();
    passedOver.addAll(listing.passedOver());
    for (InputFiles.Entry entry : listing.entries()) {
      (!entry.optional() || holdsRdf(entry.path(), settings) ? files : passedOver)
          .add(entry.path());
    }
    return files;
  }

  private static boolean holdsRdf(Path file, ReadSettings settings) {
    try (InputStream in = Files.newInputStream(file);
        var input = decode(in, file.toString(), settings)) {
      return mayBeRdf(input);
    } catch (IOException e) {
      throw InputErrors.of(file, e);
    }
  }

  private static DecodedInput decode(InputStream raw, String name, ReadSettings settings) {
    return new DecodedInput(raw, name, settings.encoding(), InputErrors.NAME_ENCODING);
  }

  /** Tells whether a file of an archive is read, by the rule for the files of a folder. */
  private static boolean isData(DecodedInput file) {
    return !Syntax.isRuledOutByName(file.name())
        && (Syntax.ofName(file.name()) != null || mayBeRdf(file));
  }

  /** An archive in a folder is often a backup, or what the files beside it were unpacked from. */
  private static boolean mayBeRdf(DecodedInput input) {
    return input.isDamaged() || (!input.isZip() && Syntax.looksLikeRdf(input.head()));
  }

  private static long size(List<Listing> listings) {
    LongSummaryStatistics sizes =
        listings.stream()
            .flatMap(listing -> listing.entries().stream())
            .mapToLong(InputFiles.Entry::size)
            .summaryStatistics();
    return sizes.getMin() < 0 ? -1 : sizes.getSum();
  }

  private void readStream(NamedStream stream) {
    var scope = scopeOf(stream.name(), BlankNodeScope.random(purpose));
    var document =
        new InputDocument(stream.name(), iri(Path.of("")), true, scope, settings, adapter);
    readDocument(document, stream.bytes(), false);
    adapter.finishFile(0);
  }

  private void readListing(Listing listing) {
    passedOver.addAll(listing.passedOver());
    boolean anyRead = false;
    for (InputFiles.Entry entry : listing.entries()) {
      if (readFile(entry)) {
        anyRead = true;
      } else {
        passedOver.add(entry.path());
      }
      adapter.finishFile(entry.size());
    }
    if (!anyRead) {
      throw InputFiles.noRdfIn(listing.root());
    }
  }

  private boolean readFile(InputFiles.Entry entry) {
    Path file = entry.path();
    boolean pipe = entry.size() < 0;
    var own = pipe ? BlankNodeScope.random(purpose) : BlankNodeScope.of(file, purpose);
    var scope = scopeOf(file.toString(), own);
    var document = new InputDocument(file.toString(), iri(file), pipe, scope, settings, adapter);
    try (InputStream in = Files.newInputStream(file)) {
      return readDocument(document, in, entry.optional());
    } catch (IOException e) {
      throw InputErrors.of(file, e);
    }
  }

  private BlankNodeScope scopeOf(String name, BlankNodeScope own) {
    UnaryOperator<String> shared = settings.blankScopes();
    return shared == null ? own : BlankNodeScope.named(shared.apply(name), purpose);
  }

  /** Reads a document, unless it is optional and turns out not to be RDF. */
  @CanIgnoreReturnValue
  private boolean readDocument(InputDocument document, InputStream raw, boolean optional) {
    var metered = new MeteredStream(raw);
    adapter.startFile(metered::count);
    try (var input = decode(metered, document.name(), settings)) {
      if (optional && !mayBeRdf(input)) {
        return false;
      }
      if (input.isZip()) {
        readArchive(document, input);
      } else {
        parse(document, input);
      }
      return true;
    } catch (IOException e) {
      throw InputErrors.of(document.name(), e);
    }
  }

  /** Reads the files of a zip archive as those of a folder, each with its own blank nodes. */
  private void readArchive(InputDocument document, DecodedInput input) throws IOException {
    boolean anyRead = false;
    List<Path> others = new ArrayList<>();
    try (ZipArchive archive = input.unzip()) {
      for (ZipArchive.Entry entry; (entry = archive.next()) != null; ) {
        try (var file = decode(entry, entry.name(), settings)) {
          if (isData(file)) {
            parse(document.within(entry), file);
            anyRead = true;
          } else {
            others.add(asPath(entry.name()));
          }
        }
      }
    }
    if (!anyRead) {
      throw InputErrors.of(document.name(), "the archive holds no RDF file");
    }
    passedOver.addAll(others);
  }

  private static Path asPath(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      // An archive can have names that this file system cannot spell.
      return Path.of(name.replaceAll("[^\\w ./-]", "_"));
    }
  }

  private void parse(InputDocument document, DecodedInput input) throws IOException {
    Syntax syntax = syntaxOf(input);
    switch (syntax) {
      case NTRIPLES, NQUADS -> new LineReader(document, rejects).read(input.bytes());
      case TURTLE, TRIG -> TurtleReader.read(document, syntax, input.bytes(), 1);
      case RDFXML -> RdfXmlReader.read(document, input.bytes());
      case JSONLD -> JsonLdReader.read(document, input.bytes());
    }
  }

  private Syntax syntaxOf(DecodedInput input) {
    Syntax stated = settings.syntax();
    if (stated != null) {
      return stated;
    }
    Syntax named = Syntax.ofName(input.name());
    Syntax found = Syntax.ofContent(input.head());
    if (found == Syntax.TRIG && settings.strict() && named != null && named.isLineBased()) {
      return named;
    }
    boolean empty = input.isShort() && input.head().isBlank();
    if (empty && (named == Syntax.RDFXML || named == Syntax.JSONLD)) {
      throw InputErrors.of(input.name(), "the file is empty, which RDF/XML and JSON-LD never are");
    }
    // Any XML or JSON would otherwise be read as nonsense, or as nothing.
    boolean suspect = input.isShort() || named != found;
    if (found == Syntax.RDFXML && suspect && !Syntax.looksLikeRdf(input.head())) {
      throw InputErrors.of(input.name(), "this is XML or HTML without the RDF namespace, not RDF");
    }
    return found;
  }

  private static String iri(Path path) {
    return path.toAbsolutePath().normalize().toUri().toString();
  }
}
