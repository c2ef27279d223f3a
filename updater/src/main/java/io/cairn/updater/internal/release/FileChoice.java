package io.cairn.updater.internal.release;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.updater.internal.release.Release.Part;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Which files of a release are wanted. An empty set stands for all. */
public record FileChoice(Set<String> languages, Set<String> variants) {
  public static final FileChoice ALL = new FileChoice(Set.of(), Set.of());
  private static final String PLAIN = "none";

  public FileChoice {
    languages = lowerCase(languages);
    variants = lowerCase(variants);
  }

  private static Set<String> lowerCase(Set<String> words) {
    return words.stream().map(word -> word.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
  }

  /** Returns the wanted files, and fails if there is none, or none of a language or variant. */
  Release apply(Release release) {
    List<PartName> spoken =
        release.names().stream().map(PartName::of).filter(this::isSpoken).toList();
    Set<String> varied =
        spoken.stream()
            .filter(this::isNamedVariant)
            .map(PartName::artifact)
            .collect(Collectors.toSet());
    Predicate<PartName> wanted =
        name ->
            isSpoken(name)
                && (variants.isEmpty()
                    || isNamedVariant(name)
                    || (name.variants().isEmpty() && !varied.contains(name.artifact())));
    List<Part> parts =
        release.parts().stream().filter(part -> wanted.test(PartName.of(part.name()))).toList();
    for (String language : languages) {
      require(
          spoken.stream().anyMatch(name -> name.language().equals(Optional.of(language))),
          release,
          "file in the language " + language);
    }
    for (String variant : variants) {
      require(
          spoken.stream().anyMatch(name -> matches(name, variant)),
          release,
          "file of the variant " + variant);
    }
    require(!parts.isEmpty(), release, "RDF file");
    return new Release(release.version(), parts);
  }

  private static void require(boolean found, Release release, String what) {
    if (!found) {
      String has = release.parts().isEmpty() ? "" : "; it has " + some(release.names());
      throw new CairnException(
          Kind.INPUT, "release " + release.version() + " has no " + what + has);
    }
  }

  /** Lists the first few names. */
  static String some(List<String> names) {
    int shown = Math.min(names.size(), 5);
    return String.join(", ", names.subList(0, shown))
        + (shown < names.size() ? " and " + (names.size() - shown) + " more" : "");
  }

  private boolean isSpoken(PartName name) {
    return languages.isEmpty() || name.language().map(languages::contains).orElse(true);
  }

  private boolean isNamedVariant(PartName name) {
    return variants.stream().anyMatch(variant -> matches(name, variant));
  }

  private static boolean matches(PartName name, String variant) {
    return variant.equals(PLAIN) ? name.variants().isEmpty() : name.has(variant);
  }
}
