/** Complex float32 matrices, the form in which all samples and estimates are held. */
@NullMarked
package org.rputestbed.planes;

import org.jspecify.annotations.NullMarked;
