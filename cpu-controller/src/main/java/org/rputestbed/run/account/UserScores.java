package org.rputestbed.run.account;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rputestbed.lab.Topology;
import org.rputestbed.planes.Planes;
import org.rputestbed.result.Scores;
import org.rputestbed.run.plan.Job;
import org.rputestbed.run.plan.Piece;
import org.rputestbed.signal.Labels;
import org.rputestbed.signal.Match;
import org.rputestbed.signal.Symbols;

/**
 * Scores each user in each block, and keeps the sums and distributions that make {@link Scores}.
 */
final class UserScores {
  /** The SINR is kept in hundredths of a dB above a floor, below which it counts as 0. */
  private static final int STEPS_PER_DB = 100;

  private static final int FLOOR_DB = -100;
  private static final double STEPS_PER_BIT = 1e9;

  private final Labels labels;
  private final int bitsPerSymbol;
  private final int pilots;
  private final boolean hasRate;
  private final @Nullable LoneUser alone;
  private final Match[] open;
  private final long[] bitErrors;
  private final double[] sinrSums;
  private final double[] rateSums;
  private final Percentiles sinrs = new Percentiles(4);
  private final Percentiles rates = new Percentiles(3);
  private long vectors;
  private long blocks;
  private long ratedBlocks;
  private double boundSum;
  private double symbolEnergy;
  private double errorEnergy;

  UserScores(Job job) {
    int users = job.settings.users();
    this.labels = job.settings.labels();
    this.bitsPerSymbol = job.settings.modulation().bitsPerSymbol();
    this.pilots = job.radio.pilotCount();
    this.hasRate = !job.receiver.usesConstellation();
    this.alone =
        job.source.knowsChannel()
            ? new LoneUser(job.settings.modulation(), labels, job.settings.snrDb())
            : null;
    this.open = new Match[users];
    Arrays.setAll(open, user -> new Match());
    this.bitErrors = new long[users];
    this.sinrSums = new double[users];
    this.rateSums = new double[users];
  }

  /** Takes the batches in order, and returns this one's wrong bits. */
  long add(Piece piece, Symbols symbols, Planes estimates, Topology boards) {
    if (open[0].vectors() == 0 && alone != null) {
      boundSum += alone.meanBer(piece.block().channel(), boards);
      blocks++;
    }
    long errors = 0;
    for (int user = 0; user < open.length; user++) {
      int wrong = symbols.bitErrors(user, estimates, piece.offset(), labels);
      bitErrors[user] += wrong;
      errors += wrong;
      open[user].add(symbols, user, estimates, piece.offset());
    }
    vectors += piece.vectors();
    if (piece.offset() + piece.vectors() == piece.blockEnd()) {
      endBlock();
    }
    return errors;
  }

  /** Scores what there is of the present block. Any rest of it is a block of its own. */
  void endBlock() {
    int length = open[0].vectors();
    boolean rated = length >= Match.LEAST_VECTORS;
    ratedBlocks += rated ? 1 : 0;
    for (int user = 0; user < open.length; user++) {
      Match match = open[user];
      open[user] = new Match();
      symbolEnergy += match.symbolEnergy();
      errorEnergy += match.errorEnergy();
      if (rated) {
        double sinr = match.sinr();
        double rate = Math.log1p(sinr) / Math.log(2) * length / (length + pilots);
        sinrSums[user] += sinr;
        rateSums[user] += rate;
        sinrs.add(Math.max(0, Math.round((10 * Math.log10(sinr) - FLOOR_DB) * STEPS_PER_DB)));
        rates.add(Math.round(rate * STEPS_PER_BIT));
      }
    }
  }

  long ratedBlocks() {
    return ratedBlocks;
  }

  /** Over the blocks that have ended. */
  Scores scores() {
    if (symbolEnergy == 0) {
      return Scores.NONE;
    }
    boolean rated = ratedBlocks > 0;
    List<Scores.User> users = new ArrayList<>();
    for (int user = 0; user < open.length; user++) {
      users.add(
          new Scores.User(
              (double) bitErrors[user] / vectors / bitsPerSymbol,
              rated ? decibels(sinrSums[user] / ratedBlocks) : null,
              rated && hasRate ? rateSums[user] / ratedBlocks : null));
    }
    return new Scores(
        rated ? sinr() : null,
        rated && hasRate ? efficiency() : null,
        Math.sqrt(errorEnergy / symbolEnergy),
        blocks == 0 ? null : boundSum / blocks,
        List.copyOf(users));
  }

  private Scores.Sinr sinr() {
    List<Long> steps = sinrs.all();
    return new Scores.Sinr(
        decibels(mean(sinrSums)),
        decibelsAt(steps.get(5)),
        decibelsAt(steps.get(50)),
        decibelsAt(steps.get(95)));
  }

  private Scores.Efficiency efficiency() {
    List<Double> all = rates.all().stream().map(steps -> steps / STEPS_PER_BIT).toList();
    return new Scores.Efficiency(mean(rateSums), all.get(5), all.get(50), all.get(95), all);
  }

  private double mean(double[] sums) {
    return Arrays.stream(sums).sum() / sums.length / ratedBlocks;
  }

  private static @Nullable Double decibels(double ratio) {
    return ratio == 0 ? null : 10 * Math.log10(ratio);
  }

  private static @Nullable Double decibelsAt(long steps) {
    return steps == 0 ? null : (steps + FLOOR_DB * (double) STEPS_PER_DB) / STEPS_PER_DB;
  }
}
