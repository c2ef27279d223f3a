package io.cairn.bench.internal.measure;

import com.google.common.math.Quantiles;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** A measured quantity: the median of its samples, and their lower and upper quartiles. */
public record Figure(Unit unit, double median, double low, double high, int samples)
    implements Serializable {
  public enum Unit {
    SECONDS,
    BYTES,
    PER_SECOND,
    COUNT,
    RATIO
  }

  public static Figure of(Unit unit, double value) {
    return new Figure(unit, value, value, value, 1);
  }

  public static Figure of(Unit unit, double[] samples) {
    Map<Integer, Double> quartiles = Quantiles.quartiles().indexes(1, 2, 3).compute(samples);
    double[] values = quartiles.values().stream().mapToDouble(q -> q).toArray();
    return new Figure(unit, values[1], values[0], values[2], samples.length);
  }

  public static Figure count(long value) {
    return of(Unit.COUNT, (double) value);
  }

  public static Figure bytes(long value) {
    return of(Unit.BYTES, (double) value);
  }

  /** Returns the geometric mean of the medians of times. */
  public static Figure geometricMean(Collection<Figure> times) {
    double log = times.stream().mapToDouble(time -> Math.log(time.median)).average().orElseThrow();
    return of(Unit.SECONDS, Math.exp(log));
  }

  /** Returns the greatest ratio of two figures with the same name. */
  public static double worstRatio(Map<String, Figure> above, Map<String, Figure> below) {
    return above.entrySet().stream()
        .mapToDouble(each -> each.getValue().over(Objects.requireNonNull(below.get(each.getKey()))))
        .max()
        .orElseThrow();
  }

  public Figure per(long statements) {
    return new Figure(unit, median / statements, low / statements, high / statements, samples);
  }

  /** Returns how many times another figure this one is. */
  public double over(Figure other) {
    return median / other.median;
  }

  /** Returns a number with three significant digits. */
  public static String round(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  @Override
  public String toString() {
    return switch (unit) {
      case SECONDS ->
          median >= 1 ? spell(1, " s") : median >= 1e-3 ? spell(1e3, " ms") : spell(1e6, " µs");
      case BYTES -> median >= 1e5 ? spell(1e-6, " MB") : spell(1, " B");
      case PER_SECOND -> spell(1, "/s");
      case COUNT -> String.format(Locale.ROOT, "%,.0f", median);
      case RATIO -> spell(1, "");
    };
  }

  private String spell(double scale, String suffix) {
    String spread = " (" + round(low * scale) + "–" + round(high * scale) + ")";
    return round(median * scale) + suffix + (samples > 1 ? spread : "");
  }
}
