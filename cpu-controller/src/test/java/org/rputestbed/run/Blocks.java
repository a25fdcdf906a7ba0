package org.rputestbed.run;

import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.rputestbed.planes.Planes;
import org.rputestbed.signal.Block;
import org.rputestbed.signal.DrawnSource;
import org.rputestbed.signal.Modulation;
import org.rputestbed.signal.SignalRequest;
import org.rputestbed.signal.Source;

/** A source that holds its blocks. */
record Blocks(List<Block> all) implements Source {

  static Blocks drawn(
      int count, int antennas, int users, int visibleUsers, int vectors, double snrDb, long seed) {
    Source source =
        new DrawnSource(
            new SignalRequest(
                antennas, users, visibleUsers, vectors, snrDb, Modulation.QAM16, seed));
    return new Blocks(LongStream.range(0, count).mapToObj(source::block).toList());
  }

  /** A block with only these antennas, in this order. */
  static Block rows(Block block, int[] antennas) {
    return new Block(
        rows(block.channel(), antennas),
        rows(block.samples(), antennas),
        block.symbols(),
        block.page(),
        0);
  }

  private static Planes rows(Planes planes, int[] rows) {
    Planes picked = new Planes(rows.length, planes.columns());
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(planes.re(rows[i]), 0, picked.re(i), 0, planes.columns());
      System.arraycopy(planes.im(rows[i]), 0, picked.im(i), 0, planes.columns());
    }
    return picked;
  }

  @Override
  public int antennas() {
    return all.get(0).channel().rows();
  }

  @Override
  public int users() {
    return all.get(0).channel().columns();
  }

  @Override
  public int blockLength() {
    return all.get(0).vectors();
  }

  @Override
  public OptionalLong blocks() {
    return OptionalLong.of(all.size());
  }

  @Override
  public OptionalLong vectors() {
    return OptionalLong.of(all.stream().mapToLong(Block::vectors).sum());
  }

  @Override
  public Block block(long index) {
    return all.get((int) index);
  }
}
