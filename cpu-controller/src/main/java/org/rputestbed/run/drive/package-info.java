/** The live side of a run: its connections, and the batches in flight on them. */
@NullMarked
package org.rputestbed.run.drive;

import org.jspecify.annotations.NullMarked;
