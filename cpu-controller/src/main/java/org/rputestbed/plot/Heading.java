package org.rputestbed.plot;

/**
 * What stands over a plot, so that its file can be read without the report.
 *
 * @param conditions the settings that hold for all of the plot; may be empty
 */
public record Heading(String title, String conditions) {}
