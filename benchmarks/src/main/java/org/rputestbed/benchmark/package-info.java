/** JMH benchmarks. benchmarks/table.py runs them and forms the ratios. */
@NullMarked
package org.rputestbed.benchmark;

import org.jspecify.annotations.NullMarked;
