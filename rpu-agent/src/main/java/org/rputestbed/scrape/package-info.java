/** The /metrics endpoint that both programs serve to Prometheus. */
@NullMarked
package org.rputestbed.scrape;

import org.jspecify.annotations.NullMarked;
