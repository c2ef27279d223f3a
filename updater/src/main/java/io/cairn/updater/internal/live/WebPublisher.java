package io.cairn.updater.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.updater.internal.fetch.Reply;
import io.cairn.updater.internal.run.Run;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Pattern;

/** Changesets on a web server, whose listings of folders are used if it has them. */
public final class WebPublisher extends Publisher {
  private static final Pattern LISTED =
      Pattern.compile("(\\d{6})\\.(clear|removed|added|reinserted)\\.nt\\.gz");

  private final URI base;
  private final Run run;

  /** Whether a listing has been seen. Until then, a 404 for a folder does not show an idle hour. */
  private boolean lists;

  public WebPublisher(URI base, Run run) {
    String text = base.toString();
    String folder =
        text.endsWith(POINTER) ? text.substring(0, text.length() - POINTER.length()) : text;
    this.base = URI.create(folder.endsWith("/") ? folder : folder + "/");
    this.run = run;
  }

  @Override
  ChangesetId pointer() throws IOException {
    URI url = base.resolve(POINTER);
    try (Reply reply =
        run.http().send(HttpRequest.newBuilder(url).header("Cache-Control", "no-cache"))) {
      reply.requireOk();
      return parsePointer(reply.bytes(), url);
    }
  }

  @Override
  Optional<ChangesetId> first() {
    return Optional.empty();
  }

  @Override
  Optional<Integer> lastListed(LocalDateTime hour) {
    try (Reply reply =
        run.http().get(base.resolve(ChangesetId.folderOf(hour) + "/"), "text/html, */*")) {
      String page = new String(reply.bytes(), UTF_8);
      if (reply.status() != 200) {
        return reply.status() == 404 && lists ? Optional.of(-1) : Optional.empty();
      }
      Optional<Integer> last =
          LISTED
              .matcher(page)
              .results()
              .map(name -> Integer.parseInt(name.group(1)))
              .max(Comparator.naturalOrder());
      lists |= last.isPresent();
      return last;
    }
  }

  @Override
  Optional<Fetched> fetch(ChangesetId id, ChangesetPart part) throws IOException {
    URI url = base.resolve(id.path(part));
    try (Reply reply = run.http().get(url, "*/*")) {
      if (reply.isAbsent()) {
        return Optional.empty();
      }
      Path file = run.scratch().resolve(id + "." + part.label());
      reply.save(file, false);
      return Optional.of(new Fetched(file, url.toString(), reply.age()));
    }
  }

  @Override
  void discard(Fetched fetched) throws IOException {
    Files.deleteIfExists(fetched.file());
  }
}
