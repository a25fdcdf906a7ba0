/**
 * Numeric arrays in the files of NumPy, MATLAB, HDF5, SigMF and spreadsheets. It knows nothing of
 * signals.
 */
@NullMarked
package org.rputestbed.array;

import org.jspecify.annotations.NullMarked;
