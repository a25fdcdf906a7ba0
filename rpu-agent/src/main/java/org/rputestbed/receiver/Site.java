package org.rputestbed.receiver;

import java.util.List;
import org.rputestbed.kernel.Kernel;

/**
 * Where an agent stands for one block.
 *
 * @param root whether the block starts here, with x = 0
 * @param antennasBefore antennas along the path from the root, without this agent's
 * @param pathWeight the product of the weights along that path
 * @param weights one for each of {@link Batch#answers()}; they sum to 1
 * @param vectors in the block, over all its batches
 */
public record Site(
    Scenario scenario,
    Kernel kernel,
    boolean root,
    int antennasBefore,
    double pathWeight,
    List<Double> weights,
    int vectors) {}
