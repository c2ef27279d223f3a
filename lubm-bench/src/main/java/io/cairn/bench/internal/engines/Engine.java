package io.cairn.bench.internal.engines;

import io.cairn.Cairn;
import java.io.IOException;
import java.nio.file.Path;

/** The engines that are compared. */
public enum Engine {
  CAIRN("Cairn"),
  JENA("Jena"),
  RDF4J("RDF4J"),
  /** It cannot be embedded, so only {@link Servers} loads and runs it. */
  VIRTUOSO("Virtuoso");

  private final String title;

  Engine(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  /**
   * Loads a file into a new folder by the engine's fastest means, and closes the store.
   *
   * @param text whether Jena gets a text index. Cairn always has one, and RDF4J never
   */
  public void load(Path file, Path folder, boolean text) throws IOException {
    switch (this) {
      case CAIRN -> CairnDatabase.load(file, folder, Cairn.DEFAULT_BLOCK_SIZE);
      case JENA -> JenaDatabase.load(file, folder, text);
      case RDF4J -> Rdf4jDatabase.load(file, folder);
      case VIRTUOSO -> throw notEmbedded();
    }
  }

  public Database open(Path folder) throws IOException {
    return switch (this) {
      case CAIRN -> new CairnDatabase(folder);
      case JENA -> new JenaDatabase(folder);
      case RDF4J -> new Rdf4jDatabase(folder);
      case VIRTUOSO -> throw notEmbedded();
    };
  }

  private IllegalStateException notEmbedded() {
    return new IllegalStateException(title + " runs only as a server");
  }
}
