/**
 * Turns a result folder into report.html, one file that opens offline, and its plots into SVG
 * files.
 */
@NullMarked
package org.rputestbed.report;

import org.jspecify.annotations.NullMarked;
