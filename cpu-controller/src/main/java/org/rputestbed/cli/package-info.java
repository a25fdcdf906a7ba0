/** The commands. They parse and print; the work is done in the other packages. */
@NullMarked
package org.rputestbed.cli;

import org.jspecify.annotations.NullMarked;
