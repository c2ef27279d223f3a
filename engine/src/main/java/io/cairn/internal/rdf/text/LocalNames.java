package io.cairn.internal.rdf.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.internal.rdf.term.TermCodec;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The text in an IRI: what follows its last slash, hash or colon. Part of the format. */
public final class LocalNames {
  /** The shortest hump of camel case that stands as a word, so that McDonald stays whole. */
  private static final int MIN_HUMP = 3;

  private static final Set<String> NAMING =
      Set.of(
          "label",
          "preflabel",
          "literalform",
          "altlabel",
          "name",
          "fullname",
          "alternatename",
          "title",
          "headline");

  private LocalNames() {}

  /**
   * Returns the readings of an encoded term's local name, in UTF-8: none unless it is an IRI, and a
   * second, with spaces between the humps, if the name is in camel case.
   */
  public static List<byte[]> readings(byte[] term) {
    if (term[0] != TermCodec.IRI) {
      return List.of();
    }
    byte[] name = localName(term);
    byte[] spaced = spaceHumps(name);
    return spaced.length == name.length ? List.of(name) : List.of(name, spaced);
  }

  /** Returns how many words the readings of a local name have, stop words aside. */
  public static long length(byte[] term) {
    return readings(term).stream()
        .flatMap(reading -> Words.split(new String(reading, UTF_8)).stream())
        .filter(word -> !StopWords.of(TextAnalyzer.ENGLISH).contains(word.text()))
        .count();
  }

  /** Returns an IRI's local name as a person would write it. */
  public static String display(byte[] iri) {
    return new String(localName(iri), UTF_8).replace('_', ' ');
  }

  /**
   * Tells whether a relation gives its subject a name unless the index says otherwise, as
   * rdfs:label and foaf:name do.
   */
  public static boolean isNaming(byte[] relation) {
    return NAMING.contains(display(relation).toLowerCase(Locale.ROOT));
  }

  private static byte[] localName(byte[] iri) {
    int end = iri.length;
    while (end > 1 && (iri[end - 1] == '/' || iri[end - 1] == '#')) {
      end--;
    }
    int start = after(iri, end, '/', '#');
    if (start == 1) {
      start = after(iri, end, ':', ':');
    } else if (iri[start - 1] == '/') {
      start = titleStart(iri, start);
    }
    return percentDecode(iri, start, end);
  }

  private static int after(byte[] iri, int end, char one, char other) {
    int start = end;
    while (start > 1 && iri[start - 1] != one && iri[start - 1] != other) {
      start--;
    }
    return start;
  }

  /** In a wiki's IRIs the whole title is the name, slashes and all, as in resource/AC/DC. */
  private static int titleStart(byte[] iri, int lastSegment) {
    for (int start = 1, at = 1; at < lastSegment; at++) {
      if (iri[at] == '/') {
        if (Arrays.equals(iri, start, at, RESOURCE, 0, RESOURCE.length)
            || Arrays.equals(iri, start, at, WIKI, 0, WIKI.length)) {
          return at + 1;
        }
        start = at + 1;
      }
    }
    return lastSegment;
  }

  private static final byte[] RESOURCE = "resource".getBytes(UTF_8);
  private static final byte[] WIKI = "wiki".getBytes(UTF_8);

  private static byte[] percentDecode(byte[] iri, int start, int end) {
    byte[] name = new byte[end - start];
    int length = 0;
    for (int at = start; at < end; at++) {
      int high = iri[at] == '%' && at + 2 < end ? Character.digit(iri[at + 1], 16) : -1;
      int low = high < 0 ? -1 : Character.digit(iri[at + 2], 16);
      if (low < 0) {
        name[length++] = iri[at];
      } else {
        name[length++] = (byte) ((high << 4) | low);
        at += 2;
      }
    }
    return length == name.length ? name : Arrays.copyOf(name, length);
  }

  private static byte[] spaceHumps(byte[] name) {
    byte[] spaced = new byte[name.length + name.length / MIN_HUMP];
    int length = 0;
    for (int at = 0, hump = 0; at < name.length; at++) {
      if (name[at] == '_' || name[at] == ' ') {
        return name;
      }
      if (at - hump >= MIN_HUMP && isLower(name[at - 1]) && name[at] >= 'A' && name[at] <= 'Z') {
        spaced[length++] = ' ';
        hump = at;
      }
      spaced[length++] = name[at];
    }
    return length == name.length ? name : Arrays.copyOf(spaced, length);
  }

  private static boolean isLower(byte c) {
    return c >= 'a' && c <= 'z';
  }
}
