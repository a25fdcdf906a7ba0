/** The boards of a lab and the tree they form, read from a lab file or started locally. */
@NullMarked
package org.rputestbed.lab;

import org.jspecify.annotations.NullMarked;
