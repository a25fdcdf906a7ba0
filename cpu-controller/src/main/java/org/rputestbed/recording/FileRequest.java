package org.rputestbed.recording;

import org.jspecify.annotations.Nullable;
import org.rputestbed.input.BadInputException;
import org.rputestbed.wire.Limits;

/**
 * The files that a user gave, and what to take from them. Each component is the option of {@code
 * run} with the same name; a null means that it was not given.
 */
public record FileRequest(
    ArrayRequest channels,
    @Nullable ArrayRequest samples,
    @Nullable ArrayRequest symbols,
    Picks picks,
    @Nullable Integer usersPerBlock,
    Normalization normalize,
    boolean skipNanBlocks,
    int maxExpandedMib) {

  /** The indices to keep of each kind of axis, in all files alike. */
  public record Picks(Pick blocks, Pick antennas, Pick users, Pick vectors) {}

  /** Refuses options that contradict each other. */
  public FileRequest {
    if (usersPerBlock != null) {
      BadInputException.requireRange("--users-per-block", usersPerBlock, 1, Limits.MAX_USERS);
    }
    if (samples == null && symbols != null) {
      throw new BadInputException(
          "--symbols says what was sent in recorded samples; add --samples FILE");
    }
    if (samples == null && !picks.vectors().isAll()) {
      throw new BadInputException(
          "--pick-vectors picks from recorded samples; add --samples FILE, or use --vectors");
    }
    if (samples != null && usersPerBlock != null) {
      throw new BadInputException(
          "--users-per-block cannot take apart the users in recorded --samples; drop one of the"
              + " two");
    }
    if (samples != null && normalize == Normalization.USER) {
      throw new BadInputException(
          "--normalize user cannot change each user's power in recorded --samples; use --normalize"
              + " overall");
    }
  }
}
