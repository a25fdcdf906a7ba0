/** What the author of a receiver works with: compiling its source file, and checking it. */
@NullMarked
package org.rputestbed.kit;

import org.jspecify.annotations.NullMarked;
