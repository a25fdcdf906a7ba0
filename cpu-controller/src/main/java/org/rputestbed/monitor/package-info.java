/** Writes a lab's Prometheus and Grafana files, and starts Prometheus. */
@NullMarked
package org.rputestbed.monitor;

import org.jspecify.annotations.NullMarked;
