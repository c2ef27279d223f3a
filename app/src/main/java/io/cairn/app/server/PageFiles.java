package io.cairn.app.server;

import static java.util.Objects.requireNonNull;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/** The files of the search page. Only those named here are served, so no path is ever resolved. */
final class PageFiles {
  private static final String EDITOR = "META-INF/resources/webjars/codemirror/";

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  private PageFiles() {}

  static Map<String, Route.Handler> files() {
    Map<String, Route.Handler> files = new HashMap<>();
    String own = "io/cairn/app/page/";
    files.put("/", file(own + "index.html"));
    for (String name :
        List.of(
            "page.css",
            "icon.svg",
            "main.js",
            "dom.js",
            "api.js",
            "box.js",
            "search.js",
            "facets.js",
            "entity.js",
            "connect.js",
            "sparql.js",
            "status.js")) {
      files.put("/page/" + name, file(own + name));
    }
    for (String name :
        List.of(
            "lib/codemirror.js",
            "lib/codemirror.css",
            "mode/sparql/sparql.js",
            "addon/edit/matchbrackets.js")) {
      files.put("/editor/" + name, file(EDITOR + editorVersion() + "/" + name));
    }
    return files;
  }

  private static String editorVersion() {
    Properties properties = new Properties();
    try (InputStream in =
        Resources.getResource("META-INF/maven/org.webjars.npm/codemirror/pom.properties")
            .openStream()) {
      properties.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return requireNonNull(properties.getProperty("version"));
  }

  private static Route.Handler file(String resource) {
    URL url = Resources.getResource(resource);
    String type = requireNonNull(TYPES.get(resource.substring(resource.lastIndexOf('.') + 1)));
    return exchange -> Resources.copy(url, exchange.reply(200, type));
  }
}
