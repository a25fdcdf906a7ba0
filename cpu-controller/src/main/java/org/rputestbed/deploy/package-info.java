/** Takes a shelf of boards to a lab: writes its lab file and key, and installs the agents. */
@NullMarked
package org.rputestbed.deploy;

import org.jspecify.annotations.NullMarked;
