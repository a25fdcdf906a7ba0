package org.rputestbed.array;

import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * The type of an HDF5 dataset or attribute.
 *
 * @param element how each number is stored, or null if the type is no real or complex number
 */
record Hdf5Type(Kind kind, long bytes, @Nullable Element element) {
  /** What a type is, in the words of a listing. */
  enum Kind {
    NUMBER("numbers"),
    ODD_NUMBER("numbers of an unusual width or encoding"),
    TEXT("text"),
    VARIABLE_TEXT("text"),
    RECORD("records"),
    REFERENCE("references"),
    ENUMERATION("booleans or an enumeration"),
    LIST("lists"),
    OTHER("other data");

    final String words;

    Kind(String words) {
      this.words = words;
    }
  }

  private static final int MAX_ELEMENT_BYTES = 64;
  private static final String REAL = "(?i)r|re|real";
  private static final String IMAGINARY = "(?i)i|im|imag|imaginary";

  static Hdf5Type read(Hdf5Fields fields) throws FormatException {
    int head = fields.copy().u8();
    int bits = (int) fields.copy().skip(1).number(3);
    long bytes = fields.copy().skip(4).u32();
    Element element =
        switch (head & 15) {
          case 0, 1 -> real(fields);
          case 6 -> (bits & 0xFFFF) == 2 ? pair(fields.skip(8), head >> 4, bytes) : null;
          // HDF5 2.0's own complex type. These bits say: both parts alike, and not polar.
          case 11 -> (bits & 7) == 1 ? complex(real(fields.skip(8)), bytes) : null;
          default -> null;
        };
    Kind kind =
        switch (head & 15) {
          case 0, 1, 11 -> Kind.ODD_NUMBER;
          case 3 -> Kind.TEXT;
          case 6 -> Kind.RECORD;
          case 7 -> (bits & 15) == 0 ? Kind.REFERENCE : Kind.OTHER;
          case 8 -> Kind.ENUMERATION;
          case 9 -> (bits & 15) == 1 ? Kind.VARIABLE_TEXT : Kind.LIST;
          case 10 -> Kind.LIST;
          default -> Kind.OTHER;
        };
    return new Hdf5Type(element == null ? kind : Kind.NUMBER, bytes, element);
  }

  /** An integer that fills its bytes, or an IEEE float. */
  private static @Nullable Element real(Hdf5Fields fields) throws FormatException {
    int typeClass = fields.u8() & 15;
    int bits = (int) fields.number(3);
    long bytes = fields.u32();
    if (typeClass > 1 || fields.u16() != 0 || fields.u16() != Byte.SIZE * bytes) {
      return null;
    }
    Scalar scalar = Scalar.of(typeClass == 1 ? 'f' : (bits & 8) == 0 ? 'u' : 'i', (int) bytes);
    if (scalar == null || (typeClass == 1 && !isIeee(fields, bits, scalar.bytes))) {
      return null;
    }
    return Element.of(
        scalar, (bits & 1) == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN, false);
  }

  private static boolean isIeee(Hdf5Fields fields, int bits, int bytes) throws FormatException {
    int exponent = bytes == 2 ? 5 : bytes == 4 ? 8 : 11;
    int mantissa = Byte.SIZE * bytes - 1 - exponent;
    // The leading one is implied, and the byte order is not that of a VAX.
    return (bits & 0x70) == 0x20
        && fields.u8() == mantissa
        && fields.u8() == exponent
        && fields.u8() == 0
        && fields.u8() == mantissa
        && fields.u32() == (1L << (exponent - 1)) - 1;
  }

  private static @Nullable Element complex(@Nullable Element part, long bytes) {
    return part == null || bytes != 2L * part.bytes()
        ? null
        : Element.of(part.scalar(), part.order(), true);
  }

  /** A record of two members that are named as the parts of a complex number. */
  private static @Nullable Element pair(Hdf5Fields members, int version, long bytes)
      throws FormatException {
    Element part = null;
    long realAt = -1;
    long imaginaryAt = -1;
    for (int i = 0; i < 2; i++) {
      int start = members.position();
      String name = members.text();
      members.skip(version < 3 ? (start - members.position()) & 7 : 0);
      long offset = members.number(version < 3 ? 4 : Hdf5Fields.bytesFor(bytes));
      boolean array = version == 1 && members.take(28).u8() != 0;
      Element member = real(members);
      if (array
          || member == null
          || (part != null && !part.equals(member))
          || offset > bytes - member.bytes()) {
        return null;
      }
      part = member;
      realAt = name.matches(REAL) ? offset : realAt;
      imaginaryAt = name.matches(IMAGINARY) ? offset : imaginaryAt;
    }
    return part == null || realAt < 0 || imaginaryAt < 0 || bytes > MAX_ELEMENT_BYTES
        ? null
        : new Element(part.scalar(), part.order(), (int) bytes, (int) realAt, (int) imaginaryAt);
  }
}
