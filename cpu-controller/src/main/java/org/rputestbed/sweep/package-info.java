/** Grids of settings, and running them one point after another into a result folder. */
@NullMarked
package org.rputestbed.sweep;

import org.jspecify.annotations.NullMarked;
