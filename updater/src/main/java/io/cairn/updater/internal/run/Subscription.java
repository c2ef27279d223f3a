package io.cairn.updater.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;

/**
 * One kind of feed going into one graph. It has a cursor in the commit's metadata, and a folder
 * within the index.
 *
 * @param name the kind, and then the graph unless it is the default
 */
public record Subscription(String name) {
  static final String KEY_PREFIX = "sync:";
  static final String FOLDER = "sync";

  public Subscription(String kind, Node graph) {
    this(Quad.isDefaultGraph(graph) ? kind : kind + " <" + graph.getURI() + ">");
  }

  /** Returns the key of the cursor in the metadata. */
  public String key() {
    return KEY_PREFIX + name;
  }

  /** Returns the folder's path within the index, with slashes. */
  public String folder() {
    int space = name.indexOf(' ');
    String hash = Hashing.sha256().hashString(name, UTF_8).toString().substring(0, 16);
    return FOLDER + "/" + (space < 0 ? name : name.substring(0, space) + "-" + hash);
  }
}
