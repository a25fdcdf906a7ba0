/** The agent's program: it listens, is claimed for a run, and answers a controller's questions. */
@NullMarked
package org.rputestbed.agent;

import org.jspecify.annotations.NullMarked;
