package io.cairn.internal.search.rank;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.stream.Stream;

/** The ways to write a small number, such as that of a sequel, a volume or a king. */
final class Numerals {
  /** "V" and "X" stand for too much else to be taken for numbers, but a number may mean them. */
  private static final List<List<String>> SAME =
      Stream.of(
              "2 ii two",
              "3 iii three",
              "4 iv four",
              "5 v five",
              "6 vi six",
              "7 vii seven",
              "8 viii eight",
              "9 ix nine",
              "10 x ten",
              "11 xi eleven",
              "12 xii twelve",
              "13 xiii thirteen",
              "14 xiv fourteen",
              "15 xv fifteen",
              "16 xvi sixteen",
              "17 xvii seventeen",
              "18 xviii eighteen",
              "19 xix nineteen",
              "20 xx twenty")
          .map(Splitter.on(' ')::splitToList)
          .toList();

  private Numerals() {}

  /** Returns the other ways to write a normalized word, if it is such a number. */
  static List<String> othersFor(String word) {
    return word.equals("v") || word.equals("x")
        ? List.of()
        : SAME.stream()
            .filter(ways -> ways.contains(word))
            .flatMap(List::stream)
            .filter(other -> !other.equals(word))
            .toList();
  }
}
