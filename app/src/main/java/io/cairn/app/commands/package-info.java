/**
 * What does each command do? {@link io.cairn.app.commands.RootCommand} lists the commands; each is
 * one class that extends {@code IndexCommand}, writes through the {@code Console}, and reports a
 * failure by throwing.
 */
@NullMarked
package io.cairn.app.commands;

import org.jspecify.annotations.NullMarked;
