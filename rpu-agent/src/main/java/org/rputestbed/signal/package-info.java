/** Blocks of channels, symbols and samples, and the constellations behind them. */
@NullMarked
package org.rputestbed.signal;

import org.jspecify.annotations.NullMarked;
