package io.cairn.updater.internal.live;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.updater.internal.run.PositionNames;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The name of a changeset: its hour, and its number within that. */
public record ChangesetId(LocalDateTime hour, int number) implements Comparable<ChangesetId> {
  static final int LAST_NUMBER = 999_999;
  private static final Pattern FORM =
      Pattern.compile("(\\d{4})-(\\d\\d)-(\\d\\d)-(\\d\\d)-(\\d{6})");
  private static final DateTimeFormatter FOLDER =
      DateTimeFormatter.ofPattern("uuuu/MM/dd/HH", Locale.ROOT);

  /** Reads {@code YYYY-MM-DD-HH-NNNNNN}, or fails. */
  public static ChangesetId parse(String text) {
    return tryParse(text)
        .orElseThrow(
            () ->
                new CairnException(
                    Kind.INPUT,
                    "'" + text + "' does not name a changeset: write YYYY-MM-DD-HH-NNNNNN"));
  }

  static Optional<ChangesetId> tryParse(String text) {
    Matcher form = FORM.matcher(text.strip());
    return form.matches()
        ? PositionNames.dateIn(form.group())
            .map(
                hour ->
                    new ChangesetId(
                        LocalDateTime.ofInstant(hour, ZoneOffset.UTC),
                        Integer.parseInt(form.group(5))))
        : Optional.empty();
  }

  static String folderOf(LocalDateTime hour) {
    return FOLDER.format(hour);
  }

  /** Returns the path of a part within the feed. */
  String path(ChangesetPart part) {
    return String.format(Locale.ROOT, "%s/%06d.%s.nt.gz", folderOf(hour), number, part.label());
  }

  ChangesetId next() {
    return new ChangesetId(hour, number + 1);
  }

  boolean isAfter(ChangesetId other) {
    return compareTo(other) > 0;
  }

  @Override
  public int compareTo(ChangesetId other) {
    int byHour = hour.compareTo(other.hour);
    return byHour != 0 ? byHour : Integer.compare(number, other.number);
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%s-%06d", folderOf(hour).replace('/', '-'), number);
  }
}
