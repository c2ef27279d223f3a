package io.cairn.internal.rdf.input;

import static io.cairn.internal.rdf.input.Reading.assertRefused;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Bytes;
import io.cairn.CairnException;
import io.cairn.Source;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.jena.sparql.core.Quad;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A zip archive is a folder to data, and one file to any other text. */
class ZipArchiveTest {
  private static final String LINE = "<e:s> <e:p> \"bolt\" .\n";

  @TempDir Path folder;

  @Test
  void readsTheRdfFilesAndListsTheOthers() throws IOException {
    var packed = new ByteArrayOutputStream();
    try (var gzip = new GZIPOutputStream(packed)) {
      gzip.write("<e:2> <e:p> <e:o> .".getBytes(UTF_16));
    }
    Path file =
        write(
            "parts.zip",
            zip(
                "data/", "",
                "./data/1.ttl", "<e:1> a <e:C> .",
                "data/2.nt.gz", packed.toByteArray(),
                "data\\3", "<e:3> <e:p> <e:o> .",
                "__MACOSX/data/._1.ttl", "\0\5\26\7",
                "data/.hidden.nt", LINE,
                "README", "Read me.",
                "q.rq", "PREFIX e: <e:> ASK {}"));

    Reading reading = Reading.of(Source.of(file));

    assertThat(reading.quads)
        .map(quad -> quad.getSubject().getURI())
        .containsExactly("e:1", "e:2", "e:3");
    assertThat(reading.report.passedOver())
        .containsExactly(file.resolve("README"), file.resolve("q.rq"));
  }

  @Test
  void readsLongFilesFromAStreamAndFromAFile() throws IOException {
    byte[] bytes = zip("a.nt", Reading.lines(60_000), "b.nt", Reading.lines(50_000));
    assertThat(Reading.of(Reading.source("input", bytes)).quads).hasSize(110_000);
    assertThat(Reading.of(Source.of(write("a.zip", bytes))).quads).hasSize(110_000);
  }

  @Test
  void eachFileHasItsOwnBlankNodesAndItsOwnBase() throws IOException {
    String text = "@prefix e: <e:> . _:b e:p <#it> .";
    Path file = write("a.zip", zip("a.ttl", text, "b c/a.ttl", text));

    List<Quad> quads = Reading.of(Source.of(file)).quads;

    assertThat(quads).map(Quad::getSubject).doesNotHaveDuplicates();
    assertThat(quads)
        .map(quad -> quad.getObject().getURI())
        .containsExactly(file.toUri() + "/a.ttl#it", file.toUri() + "/b%20c/a.ttl#it");
    assertThat(Reading.of(Source.of(file)).quads).isEqualTo(quads);
  }

  @Test
  void namesInADosCodePageStayApart() throws IOException {
    byte[] plain = zip("caf1.txt", "Read me.", "caf2.txt", "Read me.", "a.nt", LINE);
    byte[] named = replace(replace(plain, "caf1", "caf\u0082"), "caf2", "caf\u008A");
    // The JDK flags every name as UTF-8.
    byte[] dos = replace(named, "PK\3\4\24\0\10\10", "PK\3\4\24\0\10\0");

    assertThat(Reading.of(Reading.source("a.zip", dos)).quads).hasSize(1);
    assertThatThrownBy(() -> text(dos)).hasMessageContaining("café.txt and cafè.txt");
  }

  @Test
  void inAFolderOnlyAnArchiveThatIsNamedAsRdfIsRead() throws IOException {
    Path data = write("data.nt.zip", zip("README", "Read me.", "a.nt", LINE));
    Path backup = write("old.zip", zip("b.nt", LINE));
    Path report = write("report.odt", zip("manifest.nt", LINE));

    Reading reading = Reading.of(Source.of(folder));

    assertThat(reading.quads).hasSize(1);
    assertThat(reading.report.passedOver()).containsExactly(data.resolve("README"), backup, report);
    assertThat(SourceReader.files(Source.of(folder))).containsExactly(data);
  }

  @Test
  void namesTheCauseOfEachRefusal() throws IOException {
    refused(zip(), "a.zip: the archive holds no RDF file");
    refused(zip("README", "Read me."), "a.zip: the archive holds no RDF file");
    refused(
        zip("a.nt", LINE, "b.ttl", "@prefix : <e:> .\n:s :p x:o ."),
        "a.zip/b.ttl:2: Undefined prefix");
    refused(zip("a.nt.zip", zip("a.nt", LINE)), "a.zip/a.nt.zip: this is a zip archive within");
    refused(
        replace(zip("a.nt", LINE, "b.nt", LINE), "b.nt", "a.nt"),
        "a.zip/a.nt: the archive holds two files");
    refused(replace(stored("a.nt", LINE), "bolt", "colt"), "the checksum of a.nt is wrong");
    byte[] damaged = zip("a.nt", LINE, "b.nt", LINE);
    damaged[new String(damaged, ISO_8859_1).indexOf("b.nt") + 4] = -1;
    refused(damaged, "a.zip/b.nt:1: the zip data is damaged");
    refused(Bytes.concat(zip("a.nt", LINE), zip("b.nt", LINE)), "several zip archives are joined");
    byte[] encrypted = stored("a.nt", LINE);
    encrypted[6] |= 1;
    refused(encrypted, "the archive is encrypted");
  }

  @Test
  void noTruncatedArchivePassesForWhole() throws IOException {
    for (byte[] whole : List.of(zip("a.nt", LINE, "b.nt", LINE), stored("a.nt", LINE))) {
      for (int length = 4; length < whole.length; length++) {
        refused(Arrays.copyOf(whole, length), "the file is truncated");
      }
    }
  }

  @Test
  void aTextIsTheOnlyFileOfItsArchive() throws IOException {
    assertThat(text(zip("q/", "", "q/a.rq", "ASK {}", "__MACOSX/q/._a.rq", "\0")))
        .isEqualTo("ASK {}");
    assertThatThrownBy(() -> text(zip("a.rq", "ASK {}", "b.rq", "ASK {}")))
        .isInstanceOf(CairnException.class)
        .hasMessageStartingWith("a.zip: the archive holds several files, such as a.rq and b.rq");
    assertThatThrownBy(() -> text(zip("q/", ""))).hasMessage("a.zip: the archive holds no file");
  }

  private static String text(byte[] bytes) {
    return TextFiles.read(new ByteArrayInputStream(bytes), "a.zip", null);
  }

  private static void refused(byte[] bytes, String message) {
    assertRefused(Reading.source("a.zip", bytes)).hasMessageContaining(message);
  }

  private Path write(String name, byte[] bytes) throws IOException {
    return Files.write(folder.resolve(name), bytes);
  }

  private static byte[] replace(byte[] bytes, String from, String to) {
    return new String(bytes, ISO_8859_1).replace(from, to).getBytes(ISO_8859_1);
  }

  /** Packs names and contents, given in turn. A content is text or bytes. */
  private static byte[] zip(Object... files) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(bytes)) {
      for (int i = 0; i < files.length; i += 2) {
        zip.putNextEntry(new ZipEntry((String) files[i]));
        zip.write(
            files[i + 1] instanceof String text ? text.getBytes(UTF_8) : (byte[]) files[i + 1]);
      }
    }
    return bytes.toByteArray();
  }

  private static byte[] stored(String name, String text) throws IOException {
    byte[] content = text.getBytes(UTF_8);
    var checksum = new CRC32();
    checksum.update(content);
    var entry = new ZipEntry(name);
    entry.setMethod(ZipEntry.STORED);
    entry.setSize(content.length);
    entry.setCrc(checksum.getValue());
    var bytes = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(entry);
      zip.write(content);
    }
    return bytes.toByteArray();
  }
}
