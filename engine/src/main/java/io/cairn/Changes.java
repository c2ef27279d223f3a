package io.cairn;

/**
 * What a commit did. Adding a statement that is there, or removing one that is not, does not count.
 *
 * @param added the statements that came
 * @param removed the statements that went
 */
public record Changes(long added, long removed) {}
