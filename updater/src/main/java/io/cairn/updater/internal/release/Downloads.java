package io.cairn.updater.internal.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.updater.internal.fetch.Download;
import io.cairn.updater.internal.fetch.TransientFailure;
import io.cairn.updater.internal.fetch.Urls;
import io.cairn.updater.internal.release.Release.Part;
import io.cairn.updater.internal.run.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.lucene.util.IOFunction;
import org.apache.lucene.util.IOUtils;

/**
 * The downloaded files of a release. They stay until it is replaced, since the next release may
 * share some. Each lies in a folder named by a hash, under a name cut down to harmless characters,
 * so nothing that a server says can choose another place.
 */
final class Downloads {
  private static final String FOLDER = "downloads";
  private static final int MAX_NAME = 120;

  private final Run run;

  Downloads(Run run) {
    this.run = run;
  }

  <T> T read(Release release, IOFunction<List<Path>, T> reader) throws IOException {
    keepOnly(release);
    release.parts().stream()
        .filter(part -> part.stamp().isEmpty())
        .forEach(part -> run.warn(part.location() + " has no published checksum"));
    return run.settings()
        .retries()
        .call(
            () -> {
              List<Path> files = new ArrayList<>();
              for (Part part : release.parts()) {
                files.add(fetch(part));
              }
              try {
                return reader.apply(files);
              } catch (CairnException e) {
                throw e.kind() == Kind.INPUT && discardSuspect(release, e)
                    ? new TransientFailure(e)
                    : e;
              }
            });
  }

  /** Deletes the file that could not be read, if no checksum vouches for its download. */
  private boolean discardSuspect(Release release, CairnException failure) throws IOException {
    for (Part part : release.parts()) {
      Path file = place(run.folder(), part);
      if (part.stamp().isEmpty() && String.valueOf(failure.getMessage()).startsWith(file + ":")) {
        return Files.deleteIfExists(file);
      }
    }
    return false;
  }

  private Path fetch(Part part) throws IOException {
    String sha256 = part.stamp().isEmpty() ? null : part.stamp();
    Path kept = place(run.index().resolve(run.subscription().folder()), part);
    if (Download.isWhole(kept, sha256)) {
      return kept;
    }
    Path file = place(run.folder(), part);
    new Download(run.http(), part.location(), sha256, file).run(run.settings().retries());
    return file;
  }

  private void keepOnly(Release release) throws IOException {
    Set<String> wanted =
        release.parts().stream().map(Downloads::folderOf).collect(Collectors.toSet());
    for (Path folder : MoreFiles.listFiles(Files.createDirectories(run.folder().resolve(FOLDER)))) {
      if (!wanted.contains(folder.getFileName().toString())) {
        IOUtils.rm(folder);
      }
    }
  }

  private static Path place(Path folder, Part part) {
    String name = Urls.segment(part.location(), 0).replaceAll("[^\\w=.-]|^\\.", "_");
    return folder
        .resolve(FOLDER)
        .resolve(folderOf(part))
        .resolve(name.substring(Math.max(0, name.length() - MAX_NAME)));
  }

  private static String folderOf(Part part) {
    String identity =
        part.stamp().isEmpty() ? part.location().toString() : part.name() + part.stamp();
    return Hashing.sha256().hashString(identity, UTF_8).toString().substring(0, 16);
  }
}
