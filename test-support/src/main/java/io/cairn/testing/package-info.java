/** What may a test ask of the build? Public data, and how long to run. What was then skipped? */
package io.cairn.testing;
