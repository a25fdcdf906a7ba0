package org.rputestbed.run.account;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rputestbed.result.Scores;
import org.rputestbed.signal.Match;

/** The sums and distributions that make {@link Scores}. */
final class ScoreTotals {
  /** The SINR is kept in hundredths of a dB above a floor, below which it counts as 0. */
  private static final int STEPS_PER_DB = 100;

  private static final int FLOOR_DB = -100;
  private static final double STEPS_PER_BIT = 1e9;

  private final int bitsPerSymbol;
  private final boolean hasRate;
  private final long[] bitErrors;
  private final double[] sinrSums;
  private final double[] rateSums;
  private final Percentiles sinrs;
  private final Percentiles rates;
  private long vectors;
  private long bounds;
  private long ratedBlocks;
  private double boundSum;
  private double symbolEnergy;
  private double errorEnergy;

  ScoreTotals(int users, int bitsPerSymbol, boolean hasRate) {
    this.bitsPerSymbol = bitsPerSymbol;
    this.hasRate = hasRate;
    this.bitErrors = new long[users];
    this.sinrSums = new double[users];
    this.rateSums = new double[users];
    this.sinrs = new Percentiles(4);
    this.rates = new Percentiles(3);
  }

  /** A copy for another thread to read. It is quick, because it shares the distributions. */
  ScoreTotals(ScoreTotals other) {
    this.bitsPerSymbol = other.bitsPerSymbol;
    this.hasRate = other.hasRate;
    this.bitErrors = other.bitErrors.clone();
    this.sinrSums = other.sinrSums.clone();
    this.rateSums = other.rateSums.clone();
    this.sinrs = other.sinrs;
    this.rates = other.rates;
    this.vectors = other.vectors;
    this.bounds = other.bounds;
    this.ratedBlocks = other.ratedBlocks;
    this.boundSum = other.boundSum;
    this.symbolEnergy = other.symbolEnergy;
    this.errorEnergy = other.errorEnergy;
  }

  void addVectors(int count) {
    vectors += count;
  }

  void addErrors(int user, int count) {
    bitErrors[user] += count;
  }

  /** Adds a block's mean BER of each user alone. */
  void addBound(double ber) {
    boundSum += ber;
    bounds++;
  }

  /** Adds each user's match over a block that came with so many pilots. */
  void addBlock(Match[] byUser, int pilots) {
    int length = byUser[0].vectors();
    boolean rated = length >= Match.LEAST_VECTORS;
    ratedBlocks += rated ? 1 : 0;
    for (int user = 0; user < byUser.length; user++) {
      symbolEnergy += byUser[user].symbolEnergy();
      errorEnergy += byUser[user].errorEnergy();
      if (rated) {
        double sinr = byUser[user].sinr();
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

  Scores scores() {
    if (symbolEnergy == 0) {
      return Scores.NONE;
    }
    boolean rated = ratedBlocks > 0;
    List<Scores.User> users = new ArrayList<>();
    for (int user = 0; user < bitErrors.length; user++) {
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
        bounds == 0 ? null : boundSum / bounds,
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
