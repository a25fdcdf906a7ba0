/** What a run measured: scores, latency, bytes, and what limited it. */
@NullMarked
package org.rputestbed.run.account;

import org.jspecify.annotations.NullMarked;
