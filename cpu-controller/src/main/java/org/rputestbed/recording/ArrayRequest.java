package org.rputestbed.recording;

import org.jspecify.annotations.Nullable;
import org.rputestbed.array.ArrayName;

/**
 * One array that a user gave.
 *
 * @param imaginary its imaginary part, if that is stored apart
 * @param axes what each axis is, as in {@code user,0,antenna,block}; null for the usual order
 */
public record ArrayRequest(ArrayName name, @Nullable ArrayName imaginary, @Nullable String axes) {}
