/** The controller's Prometheus metrics. */
@NullMarked
package org.rputestbed.metrics;

import org.jspecify.annotations.NullMarked;
