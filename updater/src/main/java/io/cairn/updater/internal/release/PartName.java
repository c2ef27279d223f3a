package io.cairn.updater.internal.release;

import com.google.common.base.Splitter;
import io.cairn.internal.rdf.input.Compression;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What the name {@code ARTIFACT_lang=en_variant.ttl.bz2} tells.
 *
 * @param stem the name without the extensions of syntax and compression, in lower case
 * @param syntax the rank of its syntax, the cheapest to read first; -1 if it names none
 */
record PartName(String stem, int syntax) {
  private static final List<String> SYNTAXES =
      List.of(
          "nt",
          "ntriples",
          "ttl",
          "turtle",
          "n3",
          "rdf",
          "rdfs",
          "owl",
          "nq",
          "nquads",
          "tql",
          "trig",
          "jsonld");
  private static final Pattern COMPRESSION =
      Pattern.compile("(\\.(" + Compression.EXTENSIONS + "))+$");
  private static final String LANGUAGE = "lang=";

  static PartName of(String name) {
    String plain =
        COMPRESSION.matcher(name.toLowerCase(Locale.ROOT).replace("%3d", "=")).replaceFirst("");
    int dot = plain.lastIndexOf('.');
    int syntax = dot < 0 ? -1 : SYNTAXES.indexOf(plain.substring(dot + 1));
    return new PartName(syntax < 0 ? plain : plain.substring(0, dot), syntax);
  }

  String artifact() {
    int end = stem.indexOf('_', stem.lastIndexOf('/') + 1);
    return end < 0 ? stem : stem.substring(0, end);
  }

  Optional<String> language() {
    return tags()
        .filter(tag -> tag.startsWith(LANGUAGE))
        .map(tag -> tag.substring(LANGUAGE.length()))
        .findFirst();
  }

  List<String> variants() {
    return tags().filter(tag -> !tag.startsWith(LANGUAGE)).toList();
  }

  /**
   * Tells whether it has a variant, which for {@code type=parsed} may be given as {@code parsed}.
   */
  boolean has(String variant) {
    return variants().stream().anyMatch(own -> own.equals(variant) || own.endsWith("=" + variant));
  }

  private Stream<String> tags() {
    return Splitter.on('_').omitEmptyStrings().splitToStream(stem.substring(artifact().length()));
  }
}
