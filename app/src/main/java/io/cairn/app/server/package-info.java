/**
 * How does an HTTP request reach an index? It passes the guard, waits for its turn, and runs its
 * route under a watchdog; whatever fails on the way becomes a status and one plain line.
 */
@NullMarked
package io.cairn.app.server;

import org.jspecify.annotations.NullMarked;
