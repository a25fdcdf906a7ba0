/** One run over a lab: wiring the agents, streaming batches and accounting for them. */
@NullMarked
package org.rputestbed.run;

import org.jspecify.annotations.NullMarked;
