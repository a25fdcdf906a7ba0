/**
 * The receivers, as plain maths: y = Hx + n, with M antennas, K users of unit power and ξ = 1/snr.
 */
@NullMarked
package org.rputestbed.receiver;

import org.jspecify.annotations.NullMarked;
