package io.cairn.internal.rdf.input;

/**
 * The internal side of the public {@code Source}, which extends this class. Any module can get at
 * the settings through {@link ReadSettings#of(ReadRequest)}, while the public class shows none.
 */
public abstract class ReadRequest {
  final ReadSettings settings;

  protected ReadRequest(ReadSettings settings) {
    this.settings = settings;
  }
}
