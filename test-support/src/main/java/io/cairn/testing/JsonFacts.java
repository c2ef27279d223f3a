package io.cairn.testing;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.util.ArrayList;
import java.util.List;

/** Gives the shape of a JSON text, in lines such as {@code SOURCE: $.hits[].score is number}. */
public final class JsonFacts {
  /** The objects whose keys are data, and not names of Cairn's own. */
  private static final String MAPS =
      ".*\\$\\.(sync|prefixes|labels|metadata|tables\\[]\\.rows(\\.\\*)?)";

  private JsonFacts() {}

  public static List<String> of(String source, String json) {
    List<String> facts = new ArrayList<>();
    add(source + ": $", JsonParser.parseString(json), facts);
    return facts;
  }

  private static void add(String path, JsonElement value, List<String> facts) {
    if (value.isJsonObject()) {
      facts.add(path + " is object");
      value
          .getAsJsonObject()
          .asMap()
          .forEach((key, part) -> add(path + "." + (path.matches(MAPS) ? "*" : key), part, facts));
    } else if (value.isJsonArray()) {
      facts.add(path + " is array");
      value.getAsJsonArray().forEach(part -> add(path + "[]", part, facts));
    } else {
      facts.add(path + " is " + (value.isJsonNull() ? "null" : typeOf(value.getAsJsonPrimitive())));
    }
  }

  /** A client that reads a count into an integer would refuse {@code 3.0}. */
  private static String typeOf(JsonPrimitive value) {
    if (value.isNumber()) {
      return value.getAsString().matches("-?\\d+") ? "integer" : "number";
    }
    return value.isBoolean() ? "boolean" : "string";
  }
}
