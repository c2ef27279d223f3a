package io.cairn.internal.rdf.input;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import org.apache.jena.irix.IRIException;
import org.apache.jena.irix.IRIx;

/** Resolves relative IRIs. An absolute one is never touched, so all syntaxes give the same term. */
public final class Iris {
  private Iris() {}

  /** Fails unless other IRIs can be resolved against this one. */
  public static void checkBase(String iri) {
    if (!isAbsolute(iri)) {
      throw new CairnException(Kind.INPUT, "the base <" + iri + "> is not an absolute IRI");
    }
    try {
      var unused = IRIx.create(iri);
    } catch (IRIException e) {
      throw new CairnException(Kind.INPUT, "the base is not an IRI: " + e.getMessage(), e);
    }
  }

  static boolean isAbsolute(String iri) {
    int at = 0;
    while (at < iri.length() && isSchemeCharacter(iri.charAt(at), at == 0)) {
      at++;
    }
    return at > 0 && iri.startsWith(":", at);
  }

  static boolean isAbsolute(byte[] bytes, int start, int end) {
    int at = start;
    while (at < end && isSchemeCharacter(bytes[at], at == start)) {
      at++;
    }
    return at > start && at < end && bytes[at] == ':';
  }

  /** Resolves an IRI. One that is too odd for that is kept as written. */
  static String resolve(IRIx base, String iri) {
    if (isAbsolute(iri)) {
      return iri;
    }
    try {
      return base.resolve(iri).str();
    } catch (IRIException e) {
      return iri;
    }
  }

  private static boolean isSchemeCharacter(int c, boolean first) {
    return (c >= 'a' && c <= 'z')
        || (c >= 'A' && c <= 'Z')
        || (!first && ((c >= '0' && c <= '9') || c == '+' || c == '-' || c == '.'));
  }
}
