package io.cairn.app.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Enums;
import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.io.ByteStreams;
import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import io.cairn.Inference;
import io.cairn.internal.rdf.input.TextFiles;
import io.cairn.internal.rdf.input.UnpackedSize;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.Set;
import org.apache.jena.atlas.json.JSON;
import org.eclipse.jetty.http.MimeTypes;
import org.jspecify.annotations.Nullable;

/** One request and its reply. */
final class Exchange {
  static final String FORM = "application/x-www-form-urlencoded";

  private static final int LONGEST_WARNING = 300;
  private static final Gson JSON = new GsonBuilder().disableHtmlEscaping().create();

  private final HttpServletRequest request;
  private final HttpServletResponse response;
  private final ServerSettings settings;
  private final ListMultimap<String, String> parameters = ArrayListMultimap.create();
  private final ClientWaits client = new ClientWaits();
  private Streams.@Nullable Stream rest;
  private volatile boolean received;
  private volatile Duration timeLimit;

  Exchange(HttpServletRequest request, HttpServletResponse response, ServerSettings settings) {
    this.request = request;
    this.response = response;
    this.settings = settings;
    this.timeLimit = settings.limits().time();
    this.received = request.getContentLengthLong() <= 0 && header("Transfer-Encoding") == null;
  }

  HttpServletRequest request() {
    return request;
  }

  ServerSettings settings() {
    return settings;
  }

  ClientWaits client() {
    return client;
  }

  String method() {
    return request.getMethod();
  }

  String url() {
    return request.getRequestURL().toString();
  }

  /** Returns a parameter that is the number of a commit, if it is given. */
  OptionalLong commit(String name) {
    return commit(name, parameter(name));
  }

  static OptionalLong commit(String name, @Nullable String given) {
    Long number = given == null ? null : Longs.tryParse(given.strip());
    if (given != null && (number == null || number < 0)) {
      throw new HttpError(400, name + " must be the number of a commit");
    }
    return number == null ? OptionalLong.empty() : OptionalLong.of(number);
  }

  @Nullable String header(String name) {
    return request.getHeader(name);
  }

  void setHeader(String name, String value) {
    response.setHeader(name, value);
  }

  /** Adds a header for each warning. A header holds only ASCII, and little of that. */
  void warn(List<String> warnings) {
    for (String warning : warnings) {
      response.addHeader(
          "Cairn-Warning",
          CharMatcher.inRange(' ', '~')
              .negate()
              .replaceFrom(Ascii.truncate(warning, LONGEST_WARNING, "..."), '?'));
    }
  }

  /** Returns the type of the body without its parameters, which is empty if none is given. */
  String contentType() {
    String type = Strings.nullToEmpty(header("Content-Type"));
    return type.substring(0, (type + ";").indexOf(';')).strip().toLowerCase(Locale.ROOT);
  }

  /** Returns the encoding that the type of the body names, if it does. */
  @Nullable Charset charset() {
    String name = MimeTypes.getCharsetFromContentType(Strings.nullToEmpty(header("Content-Type")));
    try {
      return name == null ? null : Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new HttpError(415, "the charset " + name + " is not known");
    }
  }

  /** Adds the parameters of a query string or a form. */
  void addParameters(@Nullable String encoded) {
    for (String pair : Splitter.on('&').omitEmptyStrings().split(Strings.nullToEmpty(encoded))) {
      List<String> parts = Splitter.on('=').limit(2).splitToList(pair);
      parameters.put(decode(parts.get(0)), parts.size() == 1 ? "" : decode(parts.get(1)));
    }
    timeLimit = askedTimeLimit();
  }

  private static String decode(String escaped) {
    try {
      Charset bytes = StandardCharsets.ISO_8859_1;
      return utf8(
          URLDecoder.decode(new String(escaped.getBytes(UTF_8), bytes), bytes).getBytes(bytes));
    } catch (IllegalArgumentException e) {
      throw new HttpError(400, "a parameter has a % that starts no escape; write it as %25");
    }
  }

  private static String utf8(byte[] bytes) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw new HttpError(400, "the request is not in UTF-8");
    }
  }

  Set<String> parameterNames() {
    return parameters.keySet();
  }

  List<String> parameters(String name) {
    return parameters.get(name);
  }

  @Nullable String parameter(String name) {
    if (parameters(name).size() > 1) {
      throw new HttpError(400, "the parameter " + name + " is given more than once");
    }
    return Iterables.getFirst(parameters(name), null);
  }

  String required(String name) {
    String value = parameter(name);
    if (value == null) {
      throw new HttpError(400, "the parameter " + name + " is missing");
    }
    return value;
  }

  int number(String name, int otherwise, int most) {
    String given = parameter(name);
    Integer number = given == null ? Integer.valueOf(otherwise) : Ints.tryParse(given);
    if (number == null || number < 0 || number > most) {
      throw new HttpError(400, name + " must be a whole number from 0 to " + most);
    }
    return number;
  }

  boolean flag(String name, boolean otherwise) {
    return switch (requireNonNullElse(parameter(name), Boolean.toString(otherwise))) {
      case "", "true" -> true;
      case "false" -> false;
      default -> throw new HttpError(400, name + " must be true or false");
    };
  }

  Inference inference() {
    String level = requireNonNullElse(parameter("inference"), settings.inference().name());
    return Enums.getIfPresent(Inference.class, level.toUpperCase(Locale.ROOT))
        .toJavaUtil()
        .orElseThrow(() -> new HttpError(400, "inference must be none, hierarchy or full"));
  }

  /** Returns the server's time limit, or a shorter one that the request asks for. */
  Duration timeLimit() {
    return timeLimit;
  }

  private Duration askedTimeLimit() {
    Duration most = settings.limits().time();
    String given = parameter("timeout");
    Double seconds = given == null ? Double.valueOf(Double.MAX_VALUE) : Doubles.tryParse(given);
    if (seconds == null || !(seconds > 0)) {
      throw new HttpError(400, "timeout must be a positive number of seconds");
    }
    return Duration.ofMillis((long) Math.ceil(Math.min(seconds * 1000, (double) most.toMillis())));
  }

  /** Returns the SPARQL text of the protocol: a body of its own type, or else a parameter. */
  String operation(String name, long mostBytes) throws IOException {
    if (!method().equals("POST")) {
      return required(name);
    }
    String direct = "application/sparql-" + name;
    if (!contentType().equals(direct) && !contentType().equals(FORM)) {
      throw new HttpError(415, "the Content-Type must be " + direct + " or " + FORM);
    }
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    long most = Math.min(mostBytes, settings.limits().bodyBytes());
    receive(body, most);
    byte[] bytes = body.toByteArray();
    if (contentType().equals(direct)) {
      requireUnpacksTo(new ByteArrayInputStream(bytes), most);
      return TextFiles.read(new ByteArrayInputStream(bytes), "the " + name, charset());
    }
    addParameters(utf8(bytes));
    return required(name);
  }

  /** Copies the body, of at most a number of bytes. */
  void receive(OutputStream to, long mostBytes) throws IOException {
    if (request.getContentLengthLong() > mostBytes
        || client.during(
                () -> ByteStreams.limit(request.getInputStream(), mostBytes + 1).transferTo(to))
            > mostBytes) {
      throw new HttpError(413, "the body is larger than the limit of " + mostBytes + " bytes");
    }
    received = true;
  }

  /** Refuses a body that is compressed, and has more than a number of bytes when it is unpacked. */
  static void requireUnpacksTo(InputStream body, long mostBytes) {
    if (UnpackedSize.exceeds(body, mostBytes)) {
      throw new HttpError(
          413, "the body unpacks to more than the limit of " + mostBytes + " bytes");
    }
  }

  /** Tells whether the whole request has been read off its connection. */
  boolean isReceived() {
    return received;
  }

  /**
   * Starts the reply. Its first kilobytes are held back, whoever flushes, so that an early failure
   * still gets its own status.
   */
  OutputStream reply(int status, String type) throws IOException {
    response.setStatus(status);
    response.setContentType(type.startsWith("text/") ? type + ";charset=utf-8" : type);
    return new FilterOutputStream(response.getOutputStream()) {
      @Override
      public void write(byte[] bytes, int from, int length) throws IOException {
        client.during(
            () -> {
              out.write(bytes, from, length);
              return length;
            });
      }

      @Override
      public void write(int one) throws IOException {
        write(new byte[] {(byte) one}, 0, 1);
      }

      @Override
      public void flush() {}

      @Override
      public void close() {}
    };
  }

  void reply(int status, String type, String text) throws IOException {
    reply(status, type).write(text.getBytes(UTF_8));
  }

  void replyJson(int status, Object value) throws IOException {
    reply(status, "application/json", JSON.toJson(value) + "\n");
  }

  /** Has the reply go on as a stream once the request has given up its turn. */
  void continueWith(Streams.Stream stream) {
    rest = stream;
  }

  Streams.@Nullable Stream rest() {
    return rest;
  }

  /** Sends what has been held back. */
  void flush() throws IOException {
    client.during(
        () -> {
          response.flushBuffer();
          return 0;
        });
  }

  void replyEmpty(int status) {
    response.setStatus(status);
  }

  /**
   * Replies with an error. If results have gone out, it ends them with a line that no parser takes
   * for a result, and breaks the connection before the last chunk.
   */
  void fail(HttpError error) throws IOException {
    String reason = String.valueOf(error.getMessage());
    if (response.isCommitted()) {
      try {
        if (!client.hasFailed()) {
          String line = "\n\"ERROR: this result is incomplete: " + reason.replace('"', '\'') + "\n";
          response.getOutputStream().write(line.getBytes(UTF_8));
          response.flushBuffer();
        }
      } finally {
        response.sendError(-1); // Jetty's signal to abort
      }
      return;
    }
    response.resetBuffer();
    if (error.status() == 503) {
      setHeader("Retry-After", "1");
    }
    reply(error.status(), "text/plain", reason + "\n");
  }
}
