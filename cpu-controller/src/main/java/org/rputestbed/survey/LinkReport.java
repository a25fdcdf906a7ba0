package org.rputestbed.survey;

import org.jspecify.annotations.Nullable;

/**
 * What one end measured of its way to another.
 *
 * @param failure why there is no way, or null
 * @param bytesPerSecond null unless the capacity was measured
 */
public record LinkReport(
    String from,
    String to,
    @Nullable String failure,
    @Nullable Double roundTripSeconds,
    @Nullable Double bytesPerSecond) {}
