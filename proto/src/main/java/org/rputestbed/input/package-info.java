/** How both programs refuse what a user gave them. */
@NullMarked
package org.rputestbed.input;

import org.jspecify.annotations.NullMarked;
