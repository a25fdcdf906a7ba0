/** Asks idle or busy agents about themselves and their links, outside any run. */
@NullMarked
package org.rputestbed.survey;

import org.jspecify.annotations.NullMarked;
