/**
 * The per-sample arithmetic, in float32 across the vectors of a batch: one plain and one SIMD form.
 */
@NullMarked
package org.rputestbed.kernel;

import org.jspecify.annotations.NullMarked;
