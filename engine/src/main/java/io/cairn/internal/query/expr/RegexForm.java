package io.cairn.internal.query.expr;

import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.Ids;
import io.cairn.internal.rdf.value.InlineLiterals;
import java.util.Locale;
import java.util.regex.Matcher;
import org.apache.jena.sparql.expr.ExprException;
import org.apache.jena.sparql.expr.RegexEngine;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** REGEX. Where every match must start with some plain text, the matcher is tried only there. */
final class RegexForm implements Form {
  private static final BytesRef NO_FLAGS = new BytesRef(new byte[] {TermCodec.STRING});

  private final Arena arena;
  private final Runnable tick;
  private BytesRef source = new BytesRef();
  private BytesRef flags = NO_FLAGS;

  /** Null if the latest pattern or its flags are not valid. */
  private @Nullable Matcher matcher;

  private BytesRef start = new BytesRef();
  private boolean isPlain;
  private boolean ignoresCase;

  RegexForm(Arena arena) {
    this.arena = arena;
    this.tick = arena::tick;
  }

  @Override
  public long slowly(long[][] arguments, int row) {
    BytesRef term = arena.bytes(arguments[0][row]);
    BytesRef newSource = arena.bytes(arguments[1][row]);
    BytesRef newFlags = arguments.length > 2 ? arena.bytes(arguments[2][row]) : NO_FLAGS;
    if (!StringForms.isText(term)
        || !StringForms.isSimple(newSource)
        || !StringForms.isSimple(newFlags)) {
      return PASS;
    }
    if (!newSource.bytesEquals(source) || !newFlags.bytesEquals(flags)) {
      source = newSource;
      flags = newFlags;
      compile(
          StringForms.decode(TermCodec.text(source)), StringForms.decode(TermCodec.text(flags)));
    }
    return matcher == null
        ? Ids.UNBOUND
        : InlineLiterals.ofBoolean(isFound(matcher, TermCodec.text(term)));
  }

  private void compile(String pattern, String options) {
    try {
      matcher =
          RegexEngine.makePattern("REGEX", pattern, options)
              .matcher("")
              .useTransparentBounds(true)
              .useAnchoringBounds(false);
    } catch (ExprException e) {
      matcher = null;
    }
    int plain = 0;
    ignoresCase = options.equals("i");
    if ((options.isEmpty() || ignoresCase) && pattern.indexOf('|') < 0) {
      while (plain < pattern.length() && isPlain(pattern.charAt(plain))) {
        plain++;
      }
    }
    isPlain = plain == pattern.length();
    // A quantifier may make the last plain character optional, also from behind an empty quotation.
    boolean lastIsSure = isPlain || "*?{\\".indexOf(pattern.charAt(plain)) < 0;
    String sure = pattern.substring(0, lastIsSure ? plain : Math.max(0, plain - 1));
    start = new BytesRef(ignoresCase ? sure.toLowerCase(Locale.ROOT) : sure);
  }

  private static boolean isPlain(char character) {
    return character < 128 && (Character.isLetterOrDigit(character) || character == ' ');
  }

  private boolean isFound(Matcher compiled, BytesRef text) {
    BytesRef rest = ignoresCase ? BytesRef.deepCopyOf(text) : text.clone();
    // Letters beyond ASCII may match those within it when case is ignored.
    boolean isSearchable = !ignoresCase || Utf8Text.changeAsciiCase(rest.bytes, 0, true);
    int at = isSearchable ? Utf8Text.indexOf(rest, start) : 0;
    if (at < 0 || (isPlain && isSearchable)) {
      return at >= 0;
    }
    String decoded = StringForms.decode(text);
    compiled.reset(new WatchedText(decoded, tick));
    if (start.length == 0 || decoded.length() != text.length) {
      return compiled.find();
    }
    for (; at >= 0; at = Utf8Text.indexOf(rest, start)) {
      if (compiled.region(text.length - rest.length + at, text.length).lookingAt()) {
        return true;
      }
      rest.offset += at + 1;
      rest.length -= at + 1;
    }
    return false;
  }
}
