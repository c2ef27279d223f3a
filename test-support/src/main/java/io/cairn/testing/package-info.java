/**
 * What may a test ask of the build? Public data, and how long to run. What was skipped, and what
 * was released?
 */
package io.cairn.testing;
