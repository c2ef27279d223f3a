/** How are figures shown? As Markdown, JSON and plots. */
@NullMarked
package io.cairn.bench.internal.report;

import org.jspecify.annotations.NullMarked;
