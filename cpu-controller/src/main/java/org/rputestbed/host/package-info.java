/** The operator's machine: where this program is installed, and the other programs it starts. */
@NullMarked
package org.rputestbed.host;

import org.jspecify.annotations.NullMarked;
