package io.cairn.internal.rdf.input;

import com.google.common.base.Splitter;
import com.google.common.net.UrlEscapers;
import java.util.Objects;
import java.util.stream.Collectors;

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

  /** Returns a file of the archive that this is, located as if the archive were a folder. */
  InputDocument within(ZipArchive.Entry entry) {
    String path =
        Splitter.on('/')
            .splitToStream(entry.path)
            .map(UrlEscapers.urlPathSegmentEscaper()::escape)
            .collect(Collectors.joining("/"));
    String folder = location.endsWith("/") ? location : location + "/";
    return new InputDocument(
        entry.name(), folder + path, mayBlock, scope.within(entry.path), settings, adapter);
  }

  String base() {
    return Objects.requireNonNullElse(settings.base(), location);
  }
}
