package org.rputestbed.cli;

import picocli.CommandLine.ITypeConverter;

/** Reads a time, or "auto" as NaN. */
final class WarmupConverter implements ITypeConverter<Double> {
  @Override
  public Double convert(String text) {
    return text.strip().equalsIgnoreCase("auto")
        ? Double.NaN
        : new SecondsConverter().convert(text);
  }
}
