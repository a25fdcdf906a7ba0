/** What a run is to do, settled and checked before any agent is contacted. */
@NullMarked
package org.rputestbed.run.plan;

import org.jspecify.annotations.NullMarked;
