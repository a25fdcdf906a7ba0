/**
 * A run inside one agent: it matches samples with estimates, applies the receiver and sends the
 * results on.
 */
@NullMarked
package org.rputestbed.pipeline;

import org.jspecify.annotations.NullMarked;
