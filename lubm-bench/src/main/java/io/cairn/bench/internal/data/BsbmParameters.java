package io.cairn.bench.internal.data;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.TreeMultimap;
import com.google.gson.Gson;
import io.cairn.CairnException;
import io.cairn.bench.internal.oracle.RdfFiles;
import io.cairn.bench.internal.run.Forks;
import io.cairn.bench.internal.run.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.apache.jena.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/**
 * What BSBM's data offers as parameters of its queries.
 *
 * @param pools the instances of each class, the country of each statement that names one, the words
 *     of the products' labels, and the dates of the reviews
 * @param levels the product types by their depth, the roots first
 * @param features for each type without subtypes, the features that its products have
 */
public record BsbmParameters(
    Map<String, List<String>> pools,
    List<List<String>> levels,
    Map<String, List<String>> features) {
  private static final String NS = "http://www4.wiwiss.fu-berlin.de/bizer/bsbm/v01/vocabulary/";
  private static final String REVIEW = "http://purl.org/stuff/rev#Review";
  private static final Pattern TYPE_RANGE =
      Pattern.compile("ProductTypeRangeURI_(\\d{1,3})_(\\d{1,3})_lvleq");
  private static final Pattern MONTH = Pattern.compile("ConsecutiveMonth_(\\d{1,3})");

  /** BSBM's bound for the number that a numeric property is compared with. */
  private static final int GREATEST_NUMBER = 500;

  /** Returns the parameters of a data set, which the work folder keeps. */
  public static BsbmParameters of(Dataset data, Workspace workspace, Forks forks)
      throws IOException {
    Path kept =
        workspace.obtain(
            data.key() + "-parameters.json",
            draft ->
                forks.run(
                    "Gathering the parameters",
                    () -> Files.writeString(draft, new Gson().toJson(gather(data.file())))));
    return new Gson().fromJson(Files.readString(kept), BsbmParameters.class);
  }

  static BsbmParameters gather(Path file) {
    SetMultimap<String, String> members = TreeMultimap.create();
    SetMultimap<String, String> subtypes = TreeMultimap.create();
    SetMultimap<String, String> featuresOf = TreeMultimap.create();
    Map<String, String> labels = new HashMap<>();
    List<String> countries = new ArrayList<>();
    Set<String> dates = new TreeSet<>();
    RdfFiles.parse(
        file,
        triple -> {
          String subject = triple.getSubject().toString();
          Node node = triple.getObject();
          String object = node.isLiteral() ? node.getLiteralLexicalForm() : node.toString();
          switch (triple.getPredicate().getURI()) {
            case RDF.uri + "type" -> members.put(object, subject);
            case RDFS.uri + "subClassOf" -> subtypes.put(object, subject);
            case RDFS.uri + "label" -> labels.put(subject, object);
            case NS + "productFeature" -> featuresOf.put(subject, object);
            case NS + "country" -> countries.add(object);
            case NS + "reviewFor" -> members.put(REVIEW, subject);
            case NS + "reviewDate" -> {
              if (object.matches("\\d{4}-\\d\\d-\\d\\d.*")) {
                dates.add(object.substring(0, 10));
              }
            }
            default -> {}
          }
        });

    Map<String, List<String>> pools = new TreeMap<>();
    for (String type : List.of("Product", "Offer", "Producer")) {
      pools.put(type, List.copyOf(members.get(NS + type)));
    }
    pools.put("Review", List.copyOf(members.get(REVIEW)));
    pools.put("Country", countries);
    pools.put("date of a review", List.copyOf(dates));
    pools.put(
        "word in a label",
        members.get(NS + "Product").stream()
            .flatMap(
                product ->
                    Splitter.onPattern("\\P{L}+")
                        .omitEmptyStrings()
                        .splitToStream(labels.getOrDefault(product, "")))
            .distinct()
            .toList());

    List<List<String>> levels = new ArrayList<>();
    Map<String, List<String>> features = new TreeMap<>();
    Set<String> seen = new HashSet<>();
    Set<String> below = Set.copyOf(subtypes.values());
    List<String> level =
        members.get(NS + "ProductType").stream().filter(type -> !below.contains(type)).toList();
    for (;
        !level.isEmpty();
        level =
            level.stream()
                .flatMap(type -> subtypes.get(type).stream())
                .filter(seen::add)
                .toList()) {
      levels.add(level);
      for (String type : level) {
        List<String> all =
            subtypes.containsKey(type)
                ? List.of()
                : members.get(type).stream()
                    .flatMap(product -> featuresOf.get(product).stream())
                    .distinct()
                    .toList();
        if (!all.isEmpty()) {
          features.put(type, all);
        }
      }
    }
    pools.put("type with features", List.copyOf(features.keySet()));
    return new BsbmParameters(pools, levels, features);
  }

  /** Returns what draws the parameters of one query, by their kinds, as SPARQL text. */
  public UnaryOperator<String> drawer(Random random) {
    return new Drawer(random);
  }

  /** The features of a query belong to its product type, and its months follow each other. */
  private final class Drawer implements UnaryOperator<String> {
    private final Random random;
    private final List<String> unusedFeatures = new ArrayList<>();
    private @Nullable String type;
    private @Nullable LocalDate month;

    Drawer(Random random) {
      this.random = random;
    }

    @Override
    public String apply(String kind) {
      Matcher range = TYPE_RANGE.matcher(kind);
      if (range.matches()) {
        int last = Integer.parseInt(range.group(2));
        int end = last == 0 ? levels.size() : Math.min(last + 1, levels.size());
        List<List<String>> allowed =
            levels.subList(Math.min(Integer.parseInt(range.group(1)), end), end);
        return "<" + any(any(require(allowed, "product type for " + kind))) + ">";
      }
      Matcher months = MONTH.matcher(kind);
      if (months.matches()) {
        return month().plusMonths(Integer.parseInt(months.group(1))).toString();
      }
      return switch (kind) {
        case "ProductURI", "OfferURI", "ReviewURI", "ProducerURI", "CountryURI" ->
            "<" + any(pool(kind.replace("URI", ""))) + ">";
        case "ProductTypeURI" -> "<" + type() + ">";
        case "ProductFeatureURI" -> "<" + feature() + ">";
        case "ProductPropertyNumericValue" -> Integer.toString(1 + random.nextInt(GREATEST_NUMBER));
        case "CurrentDate" ->
            "\"%sT00:00:00\"^^<%s>"
                .formatted(Iterables.getLast(pool("date of a review")), XSD.dateTime.getURI());
        case "Dictionary1" -> any(pool("word in a label"));
        default ->
            throw new CairnException(
                CairnException.Kind.INPUT,
                "a template has a parameter of the unknown kind " + kind);
      };
    }

    private String type() {
      if (type == null) {
        type = any(pool("type with features"));
      }
      return type;
    }

    private String feature() {
      if (unusedFeatures.isEmpty()) {
        unusedFeatures.addAll(requireNonNull(features.get(type())));
      }
      return unusedFeatures.remove(random.nextInt(unusedFeatures.size()));
    }

    /** Returns a day that two months of reviews follow. */
    private LocalDate month() {
      if (month == null) {
        List<String> dates = pool("date of a review");
        LocalDate first = LocalDate.parse(dates.get(0));
        long days =
            ChronoUnit.DAYS.between(
                first, LocalDate.parse(Iterables.getLast(dates)).minusMonths(2));
        month = first.plusDays(random.nextLong(Math.max(0, days) + 1));
      }
      return month;
    }

    private List<String> pool(String name) {
      return require(pools.getOrDefault(name, List.of()), name);
    }

    private <T> List<T> require(List<T> choices, String what) {
      if (choices.isEmpty()) {
        throw new CairnException(
            CairnException.Kind.INPUT, "it is not BSBM data: it has no " + what);
      }
      return choices;
    }

    private <T> T any(List<T> choices) {
      return choices.get(random.nextInt(choices.size()));
    }
  }
}
