/** The protocol: bounded frames, the handshake, heartbeats and number encodings. */
@NullMarked
package org.rputestbed.wire;

import org.jspecify.annotations.NullMarked;
