package io.cairn.app.commands;

import io.cairn.app.output.Console;
import io.cairn.internal.rdf.input.TextFiles;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A query or a patch in a file or on standard input, unpacked and decoded as RDF files are. */
record TextArgument(Path file, @Nullable Charset encoding, Console console) {
  String name() {
    return Console.isStandardInput(file) ? Console.STANDARD_INPUT : file.toString();
  }

  String read() {
    return Console.isStandardInput(file)
        ? TextFiles.read(console.in(), name(), encoding)
        : TextFiles.read(file, encoding);
  }

  Reader open() {
    return Console.isStandardInput(file)
        ? TextFiles.open(console.in(), name(), encoding)
        : TextFiles.open(file, encoding);
  }
}
