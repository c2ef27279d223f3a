package io.cairn.updater;

import io.cairn.CairnException;
import io.cairn.updater.internal.fetch.Urls;
import io.cairn.updater.internal.patch.LogServer;
import io.cairn.updater.internal.patch.PatchSync;
import io.cairn.updater.internal.run.Run;
import java.io.IOException;
import java.net.URI;

/**
 * A log of RDF Patches: the {@code /changes} of another Cairn, or a log of an RDF Delta server. A
 * run applies all that follow the cursor, each whole, folded into few commits.
 *
 * <p>An index that follows another Cairn is a <i>replica</i>. It gets that index's ontology and
 * ranking too. If it is new, or so far behind that the log no longer leads on from it, it starts
 * from a snapshot, which replaces all that it holds. Immutable.
 */
public final class PatchLog implements Feed {
  static final String KIND = "patch-log";

  private final URI url;
  private final boolean force;

  private PatchLog(URI url, boolean force) {
    this.url = url;
    this.force = force;
  }

  /**
   * Returns the log at a URL, such as {@code http://localhost:3030/changes}.
   *
   * @throws CairnException if it is not HTTP or HTTPS, or names no log
   */
  public static PatchLog at(URI url) {
    if (Urls.segment(Urls.requireHttp(url), 0).isEmpty()
        || url.getRawQuery() != null
        || url.getRawFragment() != null) {
      throw new CairnException(
          CairnException.Kind.INPUT,
          url + " must end in the name of a log, which for Cairn is /changes");
    }
    return new PatchLog(URI.create(url.toString().replaceFirst("/+$", "")), false);
  }

  /** Sets whether a snapshot may replace statements that did not come from the same index. */
  public PatchLog force(boolean replace) {
    return new PatchLog(url, replace);
  }

  void follow(Run run) throws IOException {
    new PatchSync(run, new LogServer(url, run), force).follow();
  }
}
