/**
 * The result folder: what it holds, and how it is written so that nothing measured is lost or
 * mixed. Every later release must open what this one stores.
 */
@NullMarked
package org.rputestbed.folder;

import org.jspecify.annotations.NullMarked;
