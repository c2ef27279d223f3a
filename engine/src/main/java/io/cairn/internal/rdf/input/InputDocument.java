package io.cairn.internal.rdf.input;

import java.util.Objects;

/**
 * One file or stream that is being read, with all that its parser needs to know.
 *
 * @param name what messages call it
 * @param location the IRI of the file, or of the working folder for a stream
 * @param mayBlock whether a read can wait without end, as on a pipe
 */
record InputDocument(
    String name,
    String location,
    boolean mayBlock,
    BlankNodeScope scope,
    ReadSettings settings,
    SinkAdapter adapter) {

  String base() {
    return Objects.requireNonNullElse(settings.base(), location);
  }
}
