package org.rputestbed.array;

import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.CompoundDataType.CompoundDataMember;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.message.FillValueMessage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the numbers of HDF5 datasets. jHDF is never asked for more than a chunk at a time. */
final class Hdf5Numbers {
  private static final int MAX_ELEMENT_BYTES = 64;
  private static final int MAX_CHUNK_BYTES = 1 << 30;

  private final FileChannel file;
  private final long base;
  private final Workspace workspace;

  /** Addresses in {@code file} count from byte {@code base}. */
  Hdf5Numbers(FileChannel file, long base, Workspace workspace) {
    this.file = file;
    this.base = base;
    this.workspace = workspace;
  }

  /** How each number is stored, or null if the type is no real or complex number. */
  static @Nullable Element element(DataType type) {
    if (type instanceof FloatingPoint real) {
      // bfloat16 has the size of a half and another exponent.
      return real.getSize() == 2 && real.getExponentSize() != 5
          ? null
          : real('f', type, real.getBitPrecision(), real.getByteOrder());
    }
    if (type instanceof FixedPoint whole) {
      return real(
          whole.isSigned() ? 'i' : 'u', type, whole.getBitPrecision(), whole.getByteOrder());
    }
    if (!(type instanceof CompoundDataType compound)
        || compound.getMembers().size() != 2
        || type.getSize() > MAX_ELEMENT_BYTES) {
      return null;
    }
    CompoundDataMember re = member(compound, "r|re|real");
    CompoundDataMember im = member(compound, "i|im|imag|imaginary");
    if (re == null || im == null) {
      return null;
    }
    Element part = element(re.getDataType());
    if (part == null
        || part.complex()
        || !part.equals(element(im.getDataType()))
        || Math.max(re.getOffset(), im.getOffset()) > type.getSize() - part.bytes()) {
      return null;
    }
    return new Element(part.scalar(), part.order(), type.getSize(), re.getOffset(), im.getOffset());
  }

  private static @Nullable Element real(char kind, DataType type, int bits, ByteOrder order) {
    Scalar scalar = Scalar.of(kind, type.getSize());
    return scalar == null || bits != Byte.SIZE * scalar.bytes
        ? null
        : Element.of(scalar, order, false);
  }

  private static @Nullable CompoundDataMember member(CompoundDataType type, String names) {
    return type.getMembers().stream()
        .filter(member -> member.getName().matches("(?i)" + names))
        .findFirst()
        .orElse(null);
  }

  /** The numbers of a dataset, in HDF5's order: last axis fastest. */
  Values locate(Dataset dataset, Element element) throws IOException {
    long count = NumericArray.count(dataset.getDimensionsAsLong());
    if (count == 0) {
      return new PackedValues(file, 0, 0, element);
    }
    if (dataset.isEmpty()) {
      throw new FormatException(
          "has a shape, but no numbers were written to this file; save it again");
    }
    if (dataset instanceof ContiguousDataset contiguous) {
      return new PackedValues(file, base + contiguous.getDataAddress(), count, element);
    }
    if (dataset instanceof ChunkedDataset chunked) {
      return expand(chunked, element);
    }
    ByteBuffer compact = ((DatasetBase) dataset).getDataBuffer().duplicate();
    FileChannel scratch = workspace.scratch(compact.remaining());
    Workspace.append(scratch, compact);
    return new PackedValues(scratch, 0, count, element);
  }

  /** Writes the chunks one after another, and finds each place among them when it is read. */
  private Values expand(ChunkedDataset dataset, Element element) throws IOException {
    long[] shape = dataset.getDimensionsAsLong();
    long[] chunk = IntStream.of(dataset.getChunkDimensions()).asLongStream().toArray();
    long[] grid =
        IntStream.range(0, shape.length)
            .mapToLong(axis -> (shape[axis] + chunk[axis] - 1) / chunk[axis])
            .toArray();
    long chunkLength = NumericArray.count(chunk);
    long chunks = NumericArray.count(grid);
    long count = NumericArray.count(new long[] {chunks, chunkLength});
    FileChannel scratch = workspace.scratch(count * element.bytes());
    if (chunkLength * element.bytes() > MAX_CHUNK_BYTES) {
      throw new FormatException("has chunks of more than 1 GiB; save it with smaller ones");
    }
    int[] corner = new int[shape.length];
    for (long number = 0; number < chunks; number++) {
      long rest = number;
      for (int axis = shape.length - 1; axis >= 0; axis--) {
        corner[axis] = Math.toIntExact(rest % grid[axis] * chunk[axis]);
        rest /= grid[axis];
      }
      Workspace.append(scratch, chunk(dataset, corner, (int) chunkLength * element.bytes()));
    }
    Values stored = new PackedValues(scratch, 0, count, element);
    return stored.rearranged(
        place -> {
          long rest = place;
          long found = 0;
          long gridStride = chunkLength;
          long chunkStride = 1;
          for (int axis = shape.length - 1; axis >= 0; axis--) {
            long index = rest % shape[axis];
            rest /= shape[axis];
            found += index / chunk[axis] * gridStride + index % chunk[axis] * chunkStride;
            gridStride *= grid[axis];
            chunkStride *= chunk[axis];
          }
          return found;
        });
  }

  private static ByteBuffer chunk(ChunkedDataset dataset, int[] corner, int bytes)
      throws FormatException {
    try {
      byte[] chunk = dataset.getDecompressedChunk(corner);
      if (chunk.length != bytes) {
        throw FormatException.damaged(
            "a chunk has " + chunk.length + " bytes in place of " + bytes);
      }
      return ByteBuffer.wrap(chunk);
    } catch (HdfException e) {
      // jHDF has no other way to tell that a chunk was never written.
      if (String.valueOf(e.getMessage()).startsWith("No chunk with offset")) {
        return filled((DatasetBase) dataset, bytes);
      }
      throw e;
    }
  }

  private static ByteBuffer filled(DatasetBase dataset, int bytes) {
    ByteBuffer chunk = ByteBuffer.allocate(bytes);
    for (FillValueMessage fill : dataset.getHeader().getMessagesOfType(FillValueMessage.class)) {
      ByteBuffer value = fill.isFillValueDefined() ? fill.getFillValue() : null;
      while (value != null && value.hasRemaining() && chunk.hasRemaining()) {
        chunk.put(value.duplicate());
      }
    }
    return chunk.clear();
  }
}
