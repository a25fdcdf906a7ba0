/**
 * Line and row charts, as SVG and as PDF. They are drawn here because the Java chart libraries that
 * write SVG are under the GPL or LGPL, and measure text with AWT fonts, which a headless runtime
 * lacks.
 */
@NullMarked
package org.rputestbed.plot;

import org.jspecify.annotations.NullMarked;
