package io.cairn.app.server;

import java.io.IOException;

/** What one method at one path does. */
record Route(Kind kind, Handler handler) {
  enum Kind {
    /** It is so cheap that it need not wait for a turn, and so works while the server is busy. */
    INSTANT,
    READ,
    WRITE
  }

  interface Handler {
    void serve(Exchange exchange) throws IOException;
  }
}
