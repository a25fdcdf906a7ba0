/**
 * The user's own channels, samples and symbols as a source of blocks: which axis is which, what is
 * picked, and whether the numbers make sense.
 */
@NullMarked
package org.rputestbed.recording;

import org.jspecify.annotations.NullMarked;
