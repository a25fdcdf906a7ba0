package org.rputestbed.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rputestbed.array.Pages;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.lab.Lab;
import org.rputestbed.lab.Shape;
import org.rputestbed.planes.Planes;
import org.rputestbed.result.RunSettingsBuilder;
import org.rputestbed.signal.Block;

/** The exact cases: M = 26, K = 5, three blocks of seven vectors at 3 dB, over sockets. */
@Timeout(120)
class ReferenceTest {
  private static final Path FOLDER = Path.of("src/test/resources/reference/exact");
  private static final List<Planes> CHANNELS = pages("channels");
  private static final List<Planes> SAMPLES = pages("samples");

  private static List<Planes> pages(String name) {
    return Pages.read(FOLDER.resolve(name + ".npy"));
  }

  private static Planes repeated(Planes page, int times) {
    Planes longer = new Planes(page.rows(), times * page.columns());
    for (int row = 0; row < page.rows(); row++) {
      for (int v = 0; v < longer.columns(); v++) {
        longer.re(row)[v] = page.re(row)[v % page.columns()];
        longer.im(row)[v] = page.im(row)[v % page.columns()];
      }
    }
    return longer;
  }

  /** Seven vectors go antenna by antenna; repeated to 168, the agents fold their steps. */
  private static void assertAgrees(Lab lab, RunSettingsBuilder settings, String file) {
    for (int times : new int[] {1, 24}) {
      Blocks blocks =
          new Blocks(
              IntStream.range(0, 3)
                  .mapToObj(
                      i -> new Block(CHANNELS.get(i), repeated(SAMPLES.get(i), times), null, i, 0))
                  .toList());
      List<float[]> expected =
          Estimates.vectorsOf(pages(file).stream().map(page -> repeated(page, times)).toList());
      assertThat(
              Estimates.distance(
                  Estimates.of(lab, settings.snrDb(3).batch(times == 1 ? 3 : 100), blocks).vectors,
                  expected))
          .as("%s on a %s of %d, %d vectors", file, lab.shape(), lab.boards().size(), 7 * times)
          .isLessThan(file.contains("-ep") ? 1e-3 : 1e-4);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "sdk, sdk",
    "src, sdk",
    "sdk-sanchez, sdk-sanchez",
    "sdk-adaptive, sdk-adaptive",
    "bdk, bdk"
  })
  void thePapersReceiversAgreeOnAnyChainAndBothKernels(String receiver, String file) {
    for (KernelChoice kernel : List.of(KernelChoice.SIMD, KernelChoice.PLAIN)) {
      for (int agents : new int[] {1, 4, 26}) {
        for (int cycles : new int[] {1, 3}) {
          assertAgrees(
              SharedAgents.lab(agents, Shape.CHAIN, kernel),
              SharedAgents.settings(receiver).cycles(cycles),
              file + "-t" + cycles);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "sdk-adaptive, TREE, 1, sdk-adaptive-tree-t1",
    "sdk-adaptive, TREE, 3, sdk-adaptive-tree-t3",
    "bdk, TREE, 1, bdk-tree-t1",
    "bdk, TREE, 3, bdk-tree-t3",
    "vdk, CHAIN, 1, vdk-t1",
    "vdk, CHAIN, 3, vdk-t3",
    "vdk, RING, 3, vdk-t3",
    "bdk, RING, 3, bdk-t3",
    "zf, CHAIN, 1, zf",
    "zf, RING, 1, zf",
    "rzf, TREE, 1, rzf",
    "mmse, STAR, 1, mmse",
    "gram-mmse, TREE, 1, mmse",
    "seq-mmse, RING, 1, mmse",
    "admm, CHAIN, 3, admm-t3",
    "admm, TREE, 3, admm-t3",
    "cg, RING, 4, cg-t4",
    "cg, STAR, 4, cg-t4",
    "gram-ep, TREE, 1, gram-ep",
    "vdk-ep, CHAIN, 3, vdk-ep-t3",
    "vdk-ep, RING, 3, vdk-ep-t3"
  })
  void theOtherCasesAgreeWithFourAgents(String receiver, Shape shape, int cycles, String file) {
    for (KernelChoice kernel : List.of(KernelChoice.SIMD, KernelChoice.PLAIN)) {
      assertAgrees(
          SharedAgents.lab(4, shape, kernel), SharedAgents.settings(receiver).cycles(cycles), file);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sdk", "sdk-sanchez", "sdk-adaptive", "bdk"})
  void precombiningGivesTheSameEstimates(String receiver) {
    assertAgrees(
        SharedAgents.lab(4, Shape.CHAIN),
        SharedAgents.settings(receiver).precombine(true),
        receiver + "-t1");
  }

  /** The file is from a NumPy implementation that damps each agent's (τ, η) itself. */
  @Test
  void dampingAgreesOnAStar() {
    assertAgrees(
        SharedAgents.lab(4, Shape.STAR),
        SharedAgents.settings("vdk").cycles(3).parameter("damping", 0.6),
        "vdk-star-damped-t3");
  }
}
