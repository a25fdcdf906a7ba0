package org.rputestbed.array;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.Reference;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** HDF5 files, and the MAT files of version 7.3 that are built on them. */
final class Hdf5Format {
  private static final long[] NO_SHAPE = {};

  private final HdfFile file;
  private final Hdf5Numbers numbers;
  private final Listing listing = new Listing();
  private final Set<Long> opened = new HashSet<>();

  private Hdf5Format(HdfFile file, Hdf5Numbers numbers) {
    this.file = file;
    this.numbers = numbers;
  }

  static List<Variable> variables(Path path, Workspace workspace) throws IOException {
    FileChannel channel = workspace.open(path);
    HdfFile file = new HdfFile(path);
    workspace.keep((Closeable) file::close);
    long claimed = file.getHdfBackingStorage().getSuperblock().getEndOfFileAddress();
    if (claimed > channel.size()) {
      throw FormatException.damaged(
          "its header claims " + claimed + " bytes and it has " + channel.size());
    }
    Hdf5Format format =
        new Hdf5Format(file, new Hdf5Numbers(channel, file.getUserBlockSize(), workspace));
    for (Node node : file) {
      // MATLAB keeps the members of cells and objects in #refs# and #subsystem#.
      if (!node.getName().matches("#\\w+#")) {
        format.list(node, node.getName(), 0);
      }
    }
    return format.listing.variables();
  }

  private void list(Node node, String name, int depth) throws FormatException {
    if (node.isLink()) {
      listing.add(Variable.other(name, NO_SHAPE, "a link", "name the array that it points to"));
    } else if (node.getAttribute("MATLAB_sparse") != null) {
      listing.add(Listing.matlabOther(name, NO_SHAPE, "sparse"));
    } else if (node instanceof Dataset dataset) {
      listDataset(dataset, name, depth);
    } else if (node instanceof Group group
        && Listing.opens(1, depth)
        && opened.add(node.getAddress())) {
      for (Node child : group) {
        list(child, name + "." + child.getName(), depth + 1);
      }
    }
  }

  private void listDataset(Dataset dataset, String name, int depth) throws FormatException {
    Attribute attribute = dataset.getAttribute("MATLAB_class");
    String matlabClass = attribute == null ? null : String.valueOf(attribute.getData());
    long[] stored = dataset.getDimensionsAsLong();
    // MATLAB writes its axes in reverse, which leaves the numbers in its own order.
    long[] shape =
        matlabClass == null
            ? stored
            : IntStream.range(0, stored.length)
                .mapToLong(i -> stored[stored.length - 1 - i])
                .toArray();
    Element element = Hdf5Numbers.element(dataset.getDataType());
    if (dataset.getAttribute("MATLAB_empty") != null) {
      listing.add(Variable.other(name, new long[] {0, 0}, "nothing", "name another variable"));
    } else if (dataset.getDataType() instanceof Reference
        && Listing.opens(NumericArray.count(stored), depth)
        && opened.add(dataset.getAddress())) {
      listMembers(dataset, name, matlabClass == null, depth);
    } else if (matlabClass != null && !matlabClass.matches("double|single|u?int\\d+")) {
      listing.add(Listing.matlabOther(name, shape, matlabClass));
    } else if (element == null) {
      listing.add(
          Variable.other(
              name,
              shape,
              dataset.isCompound() ? "records" : "text or other data",
              "save plain numbers, or complex ones with the fields r and i"));
    } else {
      listing.add(
          Variable.numeric(
              name,
              shape,
              element.toString(),
              () ->
                  new NumericArray(
                      shape,
                      matlabClass != null,
                      element.complex(),
                      numbers.locate(dataset, element))));
    }
  }

  /** References are the members of a cell array, or one field of each struct in an array. */
  private void listMembers(Dataset references, String name, boolean field, int depth)
      throws FormatException {
    long[] addresses = (long[]) references.getDataFlat();
    int dot = field ? name.lastIndexOf('.') : -1;
    for (int i = 1; i <= addresses.length; i++) {
      String member =
          dot < 0
              ? name + "{" + i + "}"
              : name.substring(0, dot) + "(" + i + ")" + name.substring(dot);
      if (addresses[i - 1] != 0) {
        list(file.getNodeByAddress(addresses[i - 1]), member, depth + 1);
      }
    }
  }
}
