/** Marks what the promise to keep public classes working leaves out. */
@NullMarked
package org.rputestbed.api;

import org.jspecify.annotations.NullMarked;
