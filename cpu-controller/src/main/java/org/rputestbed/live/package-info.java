/**
 * The page that shows a run while it works. The run's thread only replaces immutable values; the
 * server's thread reads them, so neither ever waits for the other.
 */
@NullMarked
package org.rputestbed.live;

import org.jspecify.annotations.NullMarked;
