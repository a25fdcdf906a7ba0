/** What a run measured, as values that Jackson writes and reads. */
@NullMarked
package org.rputestbed.result;

import org.jspecify.annotations.NullMarked;
