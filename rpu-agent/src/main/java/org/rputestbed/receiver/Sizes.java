package org.rputestbed.receiver;

/**
 * What a receiver puts on a link. Every message is checked against it.
 *
 * @param rows complex values for each vector
 * @param downNote real numbers for each block and cycle, away from the root
 * @param upNote the same, towards the root
 * @param float32Notes whether notes are rounded to float32; otherwise they keep double precision
 */
public record Sizes(int rows, int downNote, int upNote, boolean float32Notes) {}
