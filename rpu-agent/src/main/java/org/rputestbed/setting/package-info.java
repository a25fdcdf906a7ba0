/**
 * Settings that are declared once. The options of {@code run} and {@code sweep}, study files,
 * results, plot labels and what agents are told all come from the declarations here.
 */
@NullMarked
package org.rputestbed.setting;

import org.jspecify.annotations.NullMarked;
