package org.rputestbed.lab;

/** The lab could not be used, though nothing that the user gave was wrong. One line says why. */
public final class LabException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public LabException(String message) {
    super(message);
  }
}
