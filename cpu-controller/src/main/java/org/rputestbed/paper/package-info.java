/**
 * The BER figures of Croisfelt et al. (arXiv 2107.11349): the published points, the runs that
 * reproduce them, and how well they agree.
 */
@NullMarked
package org.rputestbed.paper;

import org.jspecify.annotations.NullMarked;
