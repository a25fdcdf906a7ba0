package org.rputestbed.pipeline;

import static org.rputestbed.wire.LinkException.checked;

import java.util.OptionalDouble;
import java.util.function.ToLongFunction;
import org.rputestbed.input.BadInputException;
import org.rputestbed.planes.Planes;
import org.rputestbed.receiver.Receiver;
import org.rputestbed.receiver.Receivers;
import org.rputestbed.receiver.Scenario;
import org.rputestbed.receiver.Sizes;
import org.rputestbed.wire.Limits;
import org.rputestbed.wire.LinkEncoding;
import org.rputestbed.wire.LinkException;
import org.rputestbed.wire.v1.Peer;
import org.rputestbed.wire.v1.Refusal;
import org.rputestbed.wire.v1.Role;
import org.rputestbed.wire.v1.Setup;

/** A {@link Setup} whose every size and index has been checked, with what follows from it. */
public final class Assignment {
  private final Setup setup;
  private final Receiver receiver;
  private final Scenario scenario;
  private final LinkEncoding encoding;

  /** Throws a {@link LinkException} that says what is wrong with the setup. */
  public Assignment(Setup setup) {
    this.setup = setup;
    checkSizes();
    setup.getRolesList().forEach(this::checkRole);
    try {
      this.receiver = Receivers.named(setup.getReceiver());
    } catch (BadInputException e) {
      throw new LinkException(
          Refusal.Reason.UNSUITABLE,
          "it has no receiver named '"
              + LinkException.printable(setup.getReceiver())
              + "'; put the receiver's jar on its class path");
    }
    this.scenario =
        new Scenario(
            setup.getTotalAntennas(),
            setup.getUsers(),
            setup.getSnr(),
            setup.getCycles(),
            setup.hasRelaxation()
                ? OptionalDouble.of(setup.getRelaxation())
                : OptionalDouble.empty(),
            setup.getPrecombine());
    requireFeature(setup.getCycles() > 1, Receiver.Feature.CYCLES);
    requireFeature(setup.getPrecombine(), Receiver.Feature.PRECOMBINING);
    checked("cycles without a way down", goesDown() ? 1 : setup.getCycles(), 1, 1);
    this.encoding =
        new LinkEncoding(
            setup.getLinkBits(), receiver.sizes(scenario, scenario.antennas()).float32Notes());
    checked(
        "the bytes of a batch",
        8L * setup.getBatch() * Math.max(setup.getOwnAntennas(), widestRows()),
        0,
        Limits.MAX_BATCH_BYTES);
  }

  private void requireFeature(boolean used, Receiver.Feature feature) {
    if (used && !receiver.features().contains(feature)) {
      throw LinkException.badMessage(receiver.name() + " with " + feature);
    }
  }

  private void checkSizes() {
    checked("users", setup.getUsers(), 1, Limits.MAX_USERS);
    checked("total_antennas", setup.getTotalAntennas(), 1, Limits.MAX_ANTENNAS);
    checked("own_antennas", setup.getOwnAntennas(), 0, setup.getTotalAntennas());
    checked("cycles", setup.getCycles(), 1, Limits.MAX_CYCLES);
    checked("block_length", setup.getBlockLength(), 1, Limits.MAX_BLOCK_LENGTH);
    checked("batch", setup.getBatch(), 1, setup.getBlockLength());
    checked("window", setup.getWindow(), 1, Limits.MAX_WINDOW);
    checked("stored_blocks", setup.getStoredBlocks(), 0, Limits.MAX_REPLAY_BLOCKS);
    checked(
        "deadline_millis",
        setup.getDeadlineMillis(),
        Limits.MIN_DEADLINE_MILLIS,
        Limits.MAX_DEADLINE_MILLIS);
    checked("heartbeat_millis", setup.getHeartbeatMillis(), 10, setup.getDeadlineMillis());
    checked("the number of peers", setup.getPeersCount(), 1, Limits.MAX_AGENTS);
    checked("the number of roles", setup.getRolesCount(), 1, Limits.MAX_AGENTS);
    for (Peer peer : setup.getPeersList()) {
      checked(
          "the length of a peer's name", peer.getName().length(), 1, 2 * Limits.MAX_NAME_LENGTH);
    }
    if (!(setup.getSnr() > 0) || !Double.isFinite(setup.getSnr() + setup.getRelaxation())) {
      throw LinkException.badMessage(
          "snr is " + setup.getSnr() + " and relaxation " + setup.getRelaxation());
    }
  }

  private void checkRole(Role role) {
    int lastPeer = setup.getPeersCount() - 1;
    checked("a role's parent", role.getParent(), 0, lastPeer);
    checked("a role's sink", role.getSink(), 0, lastPeer);
    checked("a role's children", role.getChildrenCount(), 0, lastPeer);
    checked("a role's feeds", role.getFeedsCount(), 0, lastPeer);
    checked("antennas_before", role.getAntennasBefore(), 0, setup.getTotalAntennas());
    role.getChildrenList().forEach(child -> checked("a role's child", child, 0, lastPeer));
    for (Role.Feed feed : role.getFeedsList()) {
      checked("a feed's peer", feed.getPeer(), 0, lastPeer);
      checked("a feed's antennas", feed.getAntennas(), 0, setup.getTotalAntennas());
    }
    checked("the antennas behind an agent", antennasBehind(role), 0, setup.getTotalAntennas());
  }

  public Setup setup() {
    return setup;
  }

  Receiver receiver() {
    return receiver;
  }

  Scenario scenario() {
    return scenario;
  }

  LinkEncoding encoding() {
    return encoding;
  }

  boolean goesDown() {
    return receiver.flow(scenario) == Receiver.Flow.DOWN_AND_UP;
  }

  Sizes sizes(int antennasBehind) {
    return receiver.sizes(scenario, antennasBehind);
  }

  /** What this agent sends in the given role. */
  Sizes sizes(Role role) {
    return sizes(antennasBehind(role));
  }

  private int antennasBehind(Role role) {
    return setup.getOwnAntennas()
        + role.getFeedsList().stream().mapToInt(Role.Feed::getAntennas).sum();
  }

  private long widest(ToLongFunction<Role> measure) {
    return setup.getRolesList().stream().mapToLong(measure).max().orElseThrow();
  }

  private int widestRows() {
    return (int) widest(role -> sizes(role).rows());
  }

  private long noteBytes() {
    return Double.BYTES * widest(role -> Math.max(sizes(role).downNote(), sizes(role).upNote()));
  }

  /** The numbers in the largest frame on an estimate link. */
  public long linkFrameBytes() {
    return 8L * setup.getBatch() * widestRows() + noteBytes();
  }

  /** The numbers in the largest frame from the controller. */
  public long injectionFrameBytes() {
    return 8L * setup.getOwnAntennas() * (setup.getBatch() + setup.getUsers());
  }

  /** The matrices that one batch can hold at once: samples, estimates, answers, memory, scratch. */
  long batchBytes() {
    int batch = setup.getBatch();
    long answers =
        widest(
            role ->
                role.getFeedsList().stream()
                    .mapToLong(feed -> Planes.bytes(sizes(feed.getAntennas()).rows(), batch))
                    .sum());
    return 2 * Planes.bytes(setup.getOwnAntennas(), batch)
        + 2 * Planes.bytes(widestRows(), batch)
        + 2 * Planes.bytes(setup.getUsers(), batch)
        + answers;
  }

  /** An upper estimate of the memory that the run takes on this agent with so many threads. */
  public long memoryBytes(int threads) {
    long users = setup.getUsers();
    long window = setup.getWindow();
    long batchesPerBlock = (setup.getBlockLength() - 1L + setup.getBatch()) / setup.getBatch();
    long openBlocks = Math.min(window, 2 * (window / batchesPerBlock + 1));
    long matrixValues = (setup.getOwnAntennas() + users) * users;
    long stepsHeld = batchesPerBlock == 1 ? 1 : setup.getCycles();
    long block =
        matrixValues * (52 + 12 * stepsHeld)
            + noteBytes() * widest(role -> role.getFeedsCount() + 1);
    long solving = Math.min(threads, openBlocks) * matrixValues * 16 * 6;
    long unsent = linkFrameBytes() * widest(role -> role.getChildrenCount() + 1);
    long stored =
        setup.getStoredBlocks()
            * (Planes.bytes(setup.getOwnAntennas(), setup.getBlockLength())
                + Planes.bytes(setup.getOwnAntennas(), setup.getUsers()));
    return window * (batchBytes() + unsent) + openBlocks * block + solving + stored;
  }
}
