/** The machine that a process runs on: what it is, and how healthy. */
@NullMarked
package org.rputestbed.board;

import org.jspecify.annotations.NullMarked;
