package io.cairn.internal.rdf.input;

import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/** Everything that a {@code Source} was given. It has either paths or a stream. */
public record ReadSettings(
    List<Path> paths,
    @Nullable NamedStream stream,
    @Nullable Node graph,
    boolean strict,
    @Nullable Charset encoding,
    @Nullable String base,
    @Nullable Syntax syntax,
    @Nullable Path rejects,
    boolean remoteContexts,
    Progress progress,
    @Nullable UnaryOperator<String> blankScopes) {

  /** Hears how many bytes have been read, of a total that is -1 if it is unknown. */
  public interface Progress {
    void update(long read, long total);
  }

  /** A stream, and what messages call it. */
  public record NamedStream(InputStream bytes, String name) {}

  /** The settings that can be changed, while they are being changed. */
  public static final class Draft {
    public @Nullable Node graph;
    public boolean strict;
    public @Nullable Charset encoding;
    public @Nullable String base;
    public @Nullable Syntax syntax;
    public @Nullable Path rejects;
    public boolean remoteContexts;
    public Progress progress = (read, total) -> {};

    /** Names the scope of blank nodes for each file name, so that reads can share their nodes. */
    public @Nullable UnaryOperator<String> blankScopes;

    private ReadSettings finish(List<Path> paths, @Nullable NamedStream stream) {
      return new ReadSettings(
          paths,
          stream,
          graph,
          strict,
          encoding,
          base,
          syntax,
          rejects,
          remoteContexts,
          progress,
          blankScopes);
    }
  }

  public static ReadSettings of(ReadRequest source) {
    return source.settings;
  }

  public static ReadSettings of(List<Path> paths) {
    return new Draft().finish(List.copyOf(paths), null);
  }

  public static ReadSettings of(InputStream bytes, String name) {
    return new Draft().finish(List.of(), new NamedStream(bytes, name));
  }

  /** Returns a changed copy. */
  public ReadSettings with(Consumer<Draft> change) {
    var draft = new Draft();
    draft.graph = graph;
    draft.strict = strict;
    draft.encoding = encoding;
    draft.base = base;
    draft.syntax = syntax;
    draft.rejects = rejects;
    draft.remoteContexts = remoteContexts;
    draft.progress = progress;
    draft.blankScopes = blankScopes;
    change.accept(draft);
    return draft.finish(paths, stream);
  }
}
