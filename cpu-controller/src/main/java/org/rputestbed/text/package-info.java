/** Text as people save and type it: encodings, stray spaces, near misses. */
@NullMarked
package org.rputestbed.text;

import org.jspecify.annotations.NullMarked;
