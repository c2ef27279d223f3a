package io.cairn.updater.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.util.List;
import java.util.Locale;

/** The URLs that may be fetched. */
public final class Urls {
  private Urls() {}

  /** Fails unless a URL is HTTP or HTTPS: a server's metadata must not lead to a local file. */
  public static URI requireHttp(URI url) {
    String scheme = String.valueOf(url.getScheme()).toLowerCase(Locale.ROOT);
    if (!(scheme.equals("http") || scheme.equals("https")) || url.getHost() == null) {
      throw new CairnException(Kind.INPUT, url + " is not an HTTP or HTTPS URL");
    }
    if (url.getUserInfo() != null) {
      throw new CairnException(
          Kind.INPUT, "a URL with a user name is not supported: " + url.getHost());
    }
    return url;
  }

  /** Returns the URL that a document at {@code base} refers to. */
  public static URI resolve(URI base, String reference) {
    try {
      return requireHttp(base.resolve(new URI(reference.strip().replace(" ", "%20"))));
    } catch (URISyntaxException e) {
      throw new CairnException(
          Kind.INPUT, base + " refers to a malformed URL: " + e.getMessage(), e);
    }
  }

  /** Returns the decoded segment of a path that lies {@code back} before the last, or "". */
  public static String segment(URI url, int back) {
    List<String> segments = Splitter.on('/').omitEmptyStrings().splitToList(url.getRawPath());
    int at = segments.size() - 1 - back;
    return at < 0 ? "" : URLDecoder.decode(segments.get(at).replace("+", "%2B"), UTF_8);
  }
}
