/** Text as people save, type and read it: encodings, near misses, counts and tables. */
@NullMarked
package org.rputestbed.text;

import org.jspecify.annotations.NullMarked;
