package org.rputestbed.recording;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rputestbed.input.BadInputException;
import org.rputestbed.planes.Planes;
import org.rputestbed.signal.SignalRequest;
import org.rputestbed.text.Words;
import org.rputestbed.wire.Limits;

/** The channels that a user picked from a file: checked once, then read a block at a time. */
final class RecordedChannels {
  private static final int MAX_POOL_USERS = 1 << 20;

  /** The file as it is, which samples and symbols must agree with. */
  final PageStack whole;

  final UsableBlocks usable;
  private final FileRequest files;
  private final PageStack picked;
  private final int leftOverUsers;

  /** For each user of the file that is used; a block has all of them or one group. */
  private final double[] powers;

  private final double[] gains;
  private final double meanPower;
  private final @Nullable Planes only;

  RecordedChannels(InputArray input, FileRequest files, SignalRequest request) {
    this.files = files;
    whole = input.stack();
    // One channel serves whichever blocks of samples are picked.
    Pick blocks = files.samples() != null && whole.pages() == 1 ? Pick.ALL : files.picks().blocks();
    PageStack pool =
        whole
            .pickPages(blocks)
            .pickRows(files.picks().antennas())
            .pickColumns(files.picks().users());
    picked = deal(pool, files.usersPerBlock());
    requireShape(request);
    leftOverUsers = (int) (pool.columns() % users());
    powers = new double[(int) pool.columns() - leftOverUsers];
    int[] blocksOfUser = new int[powers.length];
    usable = new UsableBlocks(input, picked.pages(), page -> addEnergy(page, blocksOfUser));
    meanPower =
        Arrays.stream(powers).sum() / IntStream.of(blocksOfUser).asLongStream().sum() / antennas();
    if (meanPower == 0 || Double.isInfinite(meanPower)) {
      throw new BadInputException(
          input + " has a mean power of " + meanPower + "; check the variable and its axes");
    }
    Arrays.setAll(powers, user -> powers[user] / blocksOfUser[user] / antennas());
    gains = Arrays.stream(powers).map(this::gain).toArray();
    only = usable.count() == 1 ? read(usable.block(0)) : null;
  }

  private static PageStack deal(PageStack pool, @Nullable Integer usersPerBlock) {
    if (usersPerBlock == null) {
      return pool;
    }
    if (pool.columns() < usersPerBlock) {
      throw new BadInputException(
          "--users-per-block is "
              + usersPerBlock
              + " but "
              + pool.input()
              + " gives "
              + Words.count(pool.columns(), "user")
              + "; give at most that");
    }
    if (pool.columns() > MAX_POOL_USERS) {
      throw new BadInputException(
          pool.input()
              + " has "
              + pool.columns()
              + " users; keep at most "
              + MAX_POOL_USERS
              + " with --pick-users");
    }
    return pool.deal(usersPerBlock);
  }

  private void requireShape(SignalRequest request) {
    InputArray input = picked.input();
    if (request.visibleUsers() != null) {
      throw new BadInputException(
          "--visible-users shapes drawn channels, and --channels are used as given; drop one of the"
              + " two");
    }
    if (picked.rows().length() > Limits.MAX_ANTENNAS) {
      throw new BadInputException(
          input
              + " has "
              + picked.rows().length()
              + " antennas and the limit is "
              + Limits.MAX_ANTENNAS
              + "; use --pick-antennas or --channel-axes");
    }
    if (picked.columns() > Limits.MAX_USERS) {
      throw new BadInputException(
          input
              + " has "
              + picked.columns()
              + " users and the limit is "
              + Limits.MAX_USERS
              + "; use --pick-users 0:8, --users-per-block 8 or --channel-axes");
    }
    requireSame(request.antennas(), antennas(), "antenna");
    requireSame(request.users(), users(), "user");
  }

  private void requireSame(@Nullable Integer given, int read, String noun) {
    if (given != null && given != read) {
      throw new BadInputException(
          "--"
              + noun
              + "s is "
              + given
              + " but "
              + picked.input()
              + " gives "
              + Words.count(read, noun)
              + "; drop --"
              + noun
              + "s"
              + (given < read ? ", and use --pick-" + noun + "s 0:" + given + " for fewer" : ""));
    }
  }

  private boolean addEnergy(int page, int[] blocksOfUser) {
    double[] energy = new double[users()];
    boolean finite =
        picked.scan(
            page,
            0,
            users(),
            (tile, first) -> {
              for (int column = 0; column < tile.columns; column++) {
                energy[first + column] = tile.columnEnergy(column);
              }
              return picked.input().checkFinite(tile, files.skipNanBlocks());
            });
    for (int user = 0; finite && user < users(); user++) {
      powers[firstUser(page) + user] += energy[user];
      blocksOfUser[firstUser(page) + user]++;
    }
    return finite;
  }

  private int firstUser(long page) {
    return (int) (page * users() % powers.length);
  }

  /** A user without power, or with none but skipped blocks (NaN), needs no gain. */
  private double gain(double userPower) {
    if (!(userPower > 0)) {
      return 1;
    }
    double gain =
        files.normalize() == Normalization.USER ? 1 / Math.sqrt(userPower) : overallGain();
    PowerChecks.requireFloat32(
        "a user of " + picked.input(),
        userPower * gain * gain,
        files.normalize() == Normalization.NONE
            ? "add --normalize overall"
            : "use --normalize user, or leave it out with --pick-users");
    return gain;
  }

  /** The factor on all channels and samples. */
  double overallGain() {
    return files.normalize() == Normalization.OVERALL ? 1 / Math.sqrt(meanPower) : 1;
  }

  /** The mean power of the entries that the receivers get. */
  double usedPower() {
    return files.normalize() == Normalization.NONE ? meanPower : 1;
  }

  int antennas() {
    return (int) picked.rows().length();
  }

  int users() {
    return (int) picked.columns();
  }

  /** The channel of a usable block. */
  Planes channel(long block) {
    return only != null ? only : read(block);
  }

  private Planes read(long block) {
    int first = firstUser(block);
    return picked.read(block, 0, users(), user -> gains[first + user]);
  }

  /** What was read, for a result. */
  Map<String, String> origin() {
    Map<String, String> origin = new LinkedHashMap<>();
    origin.put("channels", picked.input().origin());
    FileRequest.Picks picks = files.picks();
    String selection =
        Stream.of(picks.blocks(), picks.antennas(), picks.users(), picks.vectors())
                .filter(pick -> !pick.isAll())
                .map(pick -> pick + " ")
                .collect(Collectors.joining())
            + (files.usersPerBlock() == null ? "" : "--users-per-block " + files.usersPerBlock());
    if (!selection.isEmpty()) {
      origin.put("selection", selection.strip());
    }
    origin.put(
        "read",
        "M = " + antennas() + ", K = " + users() + ", " + Words.count(usable.count(), "block"));
    origin.put(
        "power",
        PowerChecks.format(meanPower)
            + switch (files.normalize()) {
              case NONE -> " on average, used as given";
              case OVERALL -> " on average, normalized to 1 overall";
              case USER -> " on average, normalized to 1 for each user";
            });
    return origin;
  }

  List<String> warnings(double snrDb) {
    List<String> warnings = new ArrayList<>();
    axesWarning().ifPresent(warnings::add);
    warnings.addAll(picked.input().warnings());
    PowerChecks.snrWarning(usedPower(), antennas(), snrDb).ifPresent(warnings::add);
    long silent = Arrays.stream(powers).filter(power -> power == 0).count();
    if (silent > 0) {
      warnings.add(
          "no antenna sees "
              + Words.count(silent, "user")
              + " of "
              + picked.input()
              + "; leave such users out with --pick-users");
    }
    if (leftOverUsers > 0) {
      warnings.add(
          "left out the last "
              + Words.count(leftOverUsers, "user")
              + ", too few for a block of "
              + users());
    }
    return warnings;
  }

  private Optional<String> axesWarning() {
    InputArray input = picked.input();
    long[] shape = input.shape();
    String overloaded = "K = " + users() + " users exceed M = " + antennas() + " antennas";
    if (input.axesGiven()) {
      return users() > antennas()
          ? Optional.of(overloaded + "; check --channel-axes")
          : Optional.empty();
    }
    boolean blocksMayBeLast = shape.length == 3 && shape[0] >= shape[1];
    if (users() > antennas()) {
      return Optional.of(
          overloaded
              + "; if "
              + input
              + " is transposed, add --channel-axes "
              + (shape.length == 3 ? "block," : "")
              + "user,antenna"
              + (blocksMayBeLast ? " or antenna,user,block" : ""));
    }
    // With samples, their shape has confirmed the reading.
    if (blocksMayBeLast && input.columnMajor() && files.samples() == null) {
      return Optional.of(
          input
              + " was read as block,antenna,user, but MATLAB code often puts blocks last; settle it"
              + " with --channel-axes block,antenna,user or antenna,user,block");
    }
    return Optional.empty();
  }
}
