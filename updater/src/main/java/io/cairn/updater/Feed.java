package io.cairn.updater;

/** Where changes come from. */
public sealed interface Feed permits Releases, Changesets, PatchLog {}
