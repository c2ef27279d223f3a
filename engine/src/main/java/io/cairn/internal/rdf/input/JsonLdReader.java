package io.cairn.internal.rdf.input;

import com.apicatalog.jsonld.JsonLdError;
import com.apicatalog.jsonld.JsonLdErrorCode;
import com.apicatalog.jsonld.JsonLdOptions;
import com.apicatalog.jsonld.document.JsonDocument;
import com.apicatalog.jsonld.loader.DocumentLoaderOptions;
import com.apicatalog.jsonld.loader.SchemeRouter;
import com.apicatalog.jsonld.processor.ToRdfProcessor;
import com.apicatalog.jsonld.uri.UriUtils;
import com.apicatalog.jsonld.uri.UriValidationPolicy;
import com.apicatalog.rdf.api.RdfQuadConsumer;
import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import jakarta.json.JsonArray;
import jakarta.json.JsonException;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import jakarta.json.stream.JsonParser;
import jakarta.json.stream.JsonParsingException;
import java.io.InputStream;
import java.io.StringReader;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.apache.jena.datatypes.BaseDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.jspecify.annotations.Nullable;

/** Reads JSON-LD with Titanium, which holds the whole document in memory. */
final class JsonLdReader implements RdfQuadConsumer {
  // The heap to allow for each character, and for each JSON value, of a document.
  private static final int BYTES_PER_CHARACTER = 32;
  private static final int BYTES_PER_VALUE = 1024;

  private static final long STACK_BYTES = 4 << 20;
  private static final long HEAP = Runtime.getRuntime().maxMemory();
  private static final String TOO_LARGE =
      "JSON-LD is parsed in memory, and the document exceeds the limit of a heap of "
          + (HEAP >> 20)
          + " MiB; raise -Xmx, or convert the file to N-Quads";

  private static final JsonProvider JSON = JsonProvider.provider();

  private final InputDocument document;
  private final ParserOutput output;
  private final TermProfile profile;
  private @Nullable URI refusedContext;
  private boolean anyStatement;

  /** Hands on each statement. These run on the caller's thread, as the sink expects. */
  private final List<Runnable> converted = new ArrayList<>();

  private JsonLdReader(InputDocument document, InputStream utf8) {
    this.document = document;
    output = new ParserOutput(document, utf8, 1);
    profile = new TermProfile(document.base(), document.scope(), output);
  }

  static void read(InputDocument document, InputStream utf8) {
    var reader = new JsonLdReader(document, utf8);
    reader.output.run(reader.profile, reader::parse);
  }

  private void parse() {
    output.text().allow(HEAP / BYTES_PER_CHARACTER, TOO_LARGE);
    String text = output.text().readAll();
    checkJson(text);
    try {
      JsonDocument json = JsonDocument.of(new StringReader(text));
      json.getJsonContent().ifPresent(this::declarePrefixes);
      convert(json);
      converted.forEach(Runnable::run);
    } catch (JsonLdError e) {
      throw output.failure(
          refusedContext == null
              ? InputErrors.reason(e)
              : "the context <"
                  + refusedContext
                  + "> is not fetched; put it in the file, or allow remote contexts",
          0);
    } catch (StackOverflowError e) {
      // Terms that are defined by one another recurse without any nesting of the JSON.
      throw output.failure("the definitions of the context are nested too deeply", 0);
    }
    if (!anyStatement && text.contains("\"") && !Syntax.looksLikeRdf(text)) {
      throw output.failure("this is JSON without a @context, not JSON-LD", 0);
    }
  }

  /**
   * Finds what Titanium would not: too many values, deep nesting, text after the first value, and a
   * relative IRI that it cannot resolve and would replace by the base.
   */
  private void checkJson(String text) {
    try (JsonParser parser = JSON.createParser(new StringReader(text))) {
      boolean isId = false;
      long values = 0;
      for (int depth = 0; parser.hasNext(); ) {
        JsonParser.Event event = parser.next();
        switch (event) {
          case START_ARRAY, START_OBJECT -> {
            depth++;
            // Titanium keeps several maps for each of these.
            values += 2;
          }
          case END_ARRAY, END_OBJECT -> depth--;
          case KEY_NAME -> {}
          default -> values++;
        }
        if (values > HEAP / BYTES_PER_VALUE) {
          throw output.failure(TOO_LARGE, parser.getLocation().getLineNumber());
        }
        if (depth > InputLimits.NESTING) {
          throw output.failure(InputLimits.TOO_DEEP, parser.getLocation().getLineNumber());
        }
        if (isId && event == JsonParser.Event.VALUE_STRING && isUnresolvable(parser.getString())) {
          throw output.failure(
              "the relative IRI <" + parser.getString() + "> cannot be resolved",
              parser.getLocation().getLineNumber());
        }
        isId = event == JsonParser.Event.KEY_NAME && parser.getString().equals("@id");
      }
    } catch (JsonParsingException e) {
      throw output.failure(InputErrors.reason(e), e.getLocation().getLineNumber());
    } catch (JsonException e) {
      throw output.failure(InputErrors.reason(e), 0);
    }
  }

  private static boolean isUnresolvable(String id) {
    return !id.isEmpty() && !id.contains(":") && UriUtils.create(id) == null;
  }

  /** Titanium takes kilobytes of stack for each level, more than the caller's thread may have. */
  private void convert(JsonDocument json) throws JsonLdError {
    FutureTask<JsonDocument> conversion =
        new FutureTask<>(
            () -> {
              JsonLdWarnings.intercept(() -> ToRdfProcessor.toRdf(this, json, options()));
              return json;
            });
    new Thread(null, conversion, "cairn-json-ld", STACK_BYTES).start();
    try {
      Uninterruptibles.getUninterruptibly(conversion);
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNull(e.getCause());
      Throwables.throwIfInstanceOf(cause, JsonLdError.class);
      Throwables.throwIfUnchecked(cause);
      throw new IllegalStateException(cause);
    }
  }

  private JsonLdOptions options() {
    var options = new JsonLdOptions(this::loadContext);
    options.setBase(URI.create(document.base()));
    // Full validation drops the statements of an odd IRI without a word.
    options.setUriValidation(UriValidationPolicy.SchemeOnly);
    options.setRdfDirection(JsonLdOptions.RdfDirection.I18N_DATATYPE);
    return options;
  }

  private com.apicatalog.jsonld.document.Document loadContext(
      URI iri, DocumentLoaderOptions options) throws JsonLdError {
    if (!document.settings().remoteContexts()) {
      refusedContext = iri;
      throw new JsonLdError(JsonLdErrorCode.LOADING_REMOTE_CONTEXT_FAILED);
    }
    return SchemeRouter.defaultInstance().loadDocument(iri, options);
  }

  /** Declares the terms of the outermost contexts that stand for a namespace. */
  private void declarePrefixes(JsonValue root) {
    for (JsonObject node : objects(root)) {
      for (JsonObject context : objects(node.getOrDefault("@context", JsonValue.NULL))) {
        context.forEach(
            (term, value) -> {
              if (value instanceof JsonString iri
                  && !term.startsWith("@")
                  && Iris.isAbsolute(iri.getString())
                  && iri.getString().matches(".*[/#:]")) {
                output.prefix(term, iri.getString());
              }
            });
      }
    }
  }

  private static List<JsonObject> objects(JsonValue oneOrMany) {
    List<JsonValue> values = oneOrMany instanceof JsonArray array ? array : List.of(oneOrMany);
    return values.stream()
        .filter(JsonObject.class::isInstance)
        .map(JsonValue::asJsonObject)
        .toList();
  }

  @Override
  public RdfQuadConsumer quad(
      String subject,
      String predicate,
      String object,
      @Nullable String datatype,
      @Nullable String language,
      @Nullable String direction,
      @Nullable String graph) {
    // JSON-LD allows a blank node as a property; its conversion to RDF leaves those out.
    if (!RdfQuadConsumer.isBlank(predicate)) {
      anyStatement = true;
      converted.add(
          () ->
              output.add(
                  graph == null ? null : resource(graph),
                  resource(subject),
                  resource(predicate),
                  datatype == null
                      ? resource(object)
                      : literal(object, datatype, language, direction)));
    }
    return this;
  }

  private Node resource(String name) {
    return RdfQuadConsumer.isBlank(name)
        ? profile.createBlankNode(null, name.substring("_:".length()), 0, 0)
        : NodeFactory.createURI(name);
  }

  private Node literal(
      String text, String datatype, @Nullable String language, @Nullable String direction) {
    if (language != null && !language.isEmpty()) {
      String tag = direction == null ? language : language + "--" + direction;
      return profile.createLangLiteral(text, tag, 0, 0);
    }
    // RDF has no direction without a language.
    return direction != null
        ? NodeFactory.createLiteralString(text)
        : NodeFactory.createLiteralDT(text, new BaseDatatype(datatype));
  }
}
