package org.rputestbed.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rputestbed.agent.AgentHost;
import org.rputestbed.input.BadInputException;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.lab.Board;
import org.rputestbed.lab.Lab;
import org.rputestbed.lab.LabException;
import org.rputestbed.lab.Shape;
import org.rputestbed.planes.Planes;
import org.rputestbed.result.RunResult;
import org.rputestbed.result.RunResult.Outcome;
import org.rputestbed.result.RunSettings;
import org.rputestbed.result.RunSettingsBuilder;
import org.rputestbed.signal.Block;
import org.rputestbed.survey.Survey;
import org.rputestbed.wire.Endpoint;
import org.rputestbed.wire.LabKey;

@Timeout(120)
class RunTest {
  private static final Lab CHAIN = SharedAgents.lab(4, Shape.CHAIN);

  private static RunResult run(Lab lab, RunSettingsBuilder settings) {
    return new Run(lab, settings.build()).execute();
  }

  private static RunSettingsBuilder blocks(String receiver, int count) {
    return SharedAgents.settings(receiver).vectors(168L * count);
  }

  private static long wireBytes(RunResult result) {
    return result.links().stream().mapToLong(RunResult.Link::wireBytes).sum();
  }

  @Test
  void theDefaultBerIsThePapersAnd16BitLinksHalveTheBytesAtNoCost() {
    RunResult wide = run(CHAIN, blocks("sdk-adaptive", 600));
    assertThat(wide.ber()).isCloseTo(6.44e-4, withinPercentage(10));
    assertThat(wide.bits()).isEqualTo(600L * 168 * 16 * 4);
    RunResult narrow = run(CHAIN, blocks("sdk-adaptive", 600).linkBits(16));
    assertThat(narrow.ber()).isBetween(wide.berInterval().low(), wide.berInterval().high());
    assertThat((double) wireBytes(narrow) / wireBytes(wide)).isCloseTo(0.5, withinPercentage(5));
    assertThat(narrow.injectionBytes()).isEqualTo(wide.injectionBytes());
  }

  @Test
  void vdkIsWithinATenthOfZeroForcingAfterTwoCycles() {
    double zf = run(CHAIN, blocks("zf", 400).visibleUsers(8)).ber();
    assertThat(zf).isCloseTo(5.58e-4, withinPercentage(15));
    assertThat(run(CHAIN, blocks("vdk", 400).visibleUsers(8).cycles(2)).ber()).isLessThan(1.1 * zf);
  }

  @Test
  void thePapers128AgentsOfOneAntennaGiveWhatFourDo() {
    Blocks blocks = Blocks.drawn(2, 128, 16, 16, 168, 0, 1);
    Estimates many =
        Estimates.of(
            SharedAgents.lab(128, Shape.CHAIN),
            SharedAgents.settings("sdk-adaptive").cycles(2),
            blocks);
    assertThat(
            many.distanceTo(
                Estimates.of(CHAIN, SharedAgents.settings("sdk-adaptive").cycles(2), blocks)))
        .isLessThan(1e-4);
    assertThat(many.result.links()).hasSize(2 * 127 + 1);
  }

  @ParameterizedTest
  @CsvSource({
    "sdk-adaptive, 64, 8, 1",
    "sdk-adaptive, 512, 8, 1",
    "bdk, 64, 32, 3",
    "vdk, 64, 8, 2",
    "vdk, 512, 8, 2"
  })
  void aChainLinkCarries8KBytesAVectorAndLittleMoreWhateverM(
      String receiver, int antennas, int users, int cycles) {
    RunResult result =
        run(CHAIN, blocks(receiver, 60).antennas(antennas).users(users).cycles(cycles));
    assertThat(result.links())
        .hasSize(7)
        .allSatisfy(
            link -> {
              double least =
                  8.0 * users * result.vectors() * (link.to().equals("controller") ? 1 : cycles);
              assertThat((double) link.payloadBytes())
                  .isGreaterThanOrEqualTo(least)
                  .isLessThan(link.wireBytes());
              assertThat((double) link.wireBytes()).isLessThanOrEqualTo(1.02 * least);
            });
  }

  @Test
  void centralizedSamplesReallyCrossTheLinks() {
    RunResult result = run(CHAIN, blocks("zf", 3));
    assertThat(result.links())
        .filteredOn(link -> link.payloadBytes() > 0)
        .extracting(
            link ->
                link.from() + " " + link.to() + " " + link.payloadBytes() / (3 * 8 * (168 + 16)))
        .containsExactly(
            "rpu-1 controller 128", "rpu-2 rpu-1 96", "rpu-3 rpu-2 64", "rpu-4 rpu-3 32");
  }

  @Test
  void theWarmUpIsCountedNowhereAndChangesNoSignal() {
    RunResult cold = run(CHAIN, blocks("sdk", 1).vectors(1000L).batch(50));
    RunResult warm = run(CHAIN, blocks("sdk", 1).vectors(1000L).batch(50).warmupSeconds(0.2));
    assertThat(warm.vectors()).isEqualTo(1000);
    assertThat(warm.bitErrors()).isEqualTo(cold.bitErrors()).isPositive();
    assertThat(warm.links()).extracting(RunResult.Link::payloadBytes).containsOnly(1000L * 128);
    assertThat(warm.injectionBytes()).isCloseTo(cold.injectionBytes(), withinPercentage(0.1));
    assertThat(run(CHAIN, blocks("sdk", 1).vectors(1000L).seed(2)).bitErrors())
        .isNotEqualTo(cold.bitErrors());
  }

  @Test
  void anAutomaticWarmUpReportsHowLongItTook() {
    RunResult result = run(CHAIN, blocks("sdk", 1).warmupAuto());
    assertThat(result.settings().warmupSeconds()).isPositive();
    assertThat(result.bitErrors()).isEqualTo(run(CHAIN, blocks("sdk", 1)).bitErrors());
  }

  @Test
  void latencyRunsFromTheIntendedSendTime() {
    // All batches are due at once and the window lets one through at a time, so the last one waits
    // for nearly the whole run. A closed loop would hide that.
    RunResult result = run(CHAIN, blocks("sdk", 50).rate(1e11).window(1));
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("fell behind --rate"));
    assertThat(result.latencySeconds().max()).isGreaterThan(0.5 * result.seconds());
    assertThat(run(CHAIN, blocks("sdk", 2).rate(1000.0)).vectorsPerSecond())
        .isLessThanOrEqualTo(1000);
  }

  @Test
  void aRunCanStopAfterSoManyErrors() {
    RunResult result = run(CHAIN, blocks("sdk", 100_000).stopAfterErrors(1000L).window(2));
    assertThat(result.status()).isEqualTo(Outcome.COMPLETE);
    assertThat(result.bitErrors()).isBetween(1000L, 3000L);
  }

  @ParameterizedTest
  @CsvSource({"2.5, 1, 32", "50, 5, 32", "50, 5, 8"})
  void aRunThatDivergesIsReportedAsThatAndHasNoBer(double relaxation, int cycles, int linkBits) {
    RunResult result =
        run(CHAIN, blocks("sdk", 100_000).relaxation(relaxation).cycles(cycles).linkBits(linkBits));
    assertThat(result.status()).isEqualTo(Outcome.DIVERGED);
    assertThat(result.ber()).isNull();
    assertThat(result.segments()).singleElement().extracting(RunResult.Segment::ber).isNull();
    assertThat(result.failure()).contains("diverged", "outside (0, 2)");
  }

  @Test
  void aSecondControllerIsToldWhoHoldsTheLabAndSpoilsNothing() {
    Run first = new Run(CHAIN, SharedAgents.settings("sdk").forever(true).build());
    RunResult result =
        first.execute(
            new RunListener() {
              @Override
              public void progress(Progress progress) {
                assertThatThrownBy(() -> run(CHAIN, blocks("zf", 1)))
                    .isInstanceOf(LabException.class)
                    .hasMessageContainingAll(
                        "busy",
                        System.getProperty("user.name") + "@",
                        "process " + ProcessHandle.current().pid());
                assertThat(Survey.of(CHAIN)).allMatch(board -> !board.holder().isEmpty());
                first.stop();
              }
            });
    assertThat(result.status()).isEqualTo(Outcome.INTERRUPTED);
    assertThat(result.partial()).isFalse();
    assertThat(run(CHAIN, blocks("zf", 1)).status()).isEqualTo(Outcome.COMPLETE);
  }

  @Test
  void anAgentRefusesARunThatWouldNotFitWithTheNumbers() {
    assertThatThrownBy(
            () ->
                run(
                    SharedAgents.lab(1, Shape.CHAIN),
                    blocks("vdk", 1).antennas(1024).users(256).cycles(500).batch(1)))
        .isInstanceOf(BadInputException.class)
        .hasMessageMatching(".*rpu-1.*needs \\d+ MB.*has \\d+ MB.*");
  }

  @Test
  void aWrongKeyIsReportedAsThat() {
    Lab strangers = new Lab(CHAIN.boards(), Shape.CHAIN, LabKey.random(), null, null);
    assertThatThrownBy(
            () -> run(strangers, blocks("sdk", 1).onFailure(RunSettings.OnFailure.BYPASS)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("wrong lab key");
  }

  @Test
  void aFullDiskFailsTheRunAndKeepsItsAccount() {
    RunResult result =
        new Run(CHAIN, blocks("sdk", 100).build())
            .execute(
                new RunListener() {
                  @Override
                  public void estimates(Block block, int offset, Planes estimates) {
                    if (block.page() == 2) {
                      throw new UncheckedIOException(
                          "cannot write x.npy: No space left on device", new IOException());
                    }
                  }
                });
    assertThat(result.status()).isEqualTo(Outcome.FAILED);
    assertThat(result.failure()).contains("No space left");
    assertThat(result.unansweredVectors()).isPositive();
  }

  @Test
  void aHotOrUndervoltedBoardIsFlaggedInTheResult(@TempDir Path sysfs) throws IOException {
    Files.writeString(
        Files.createDirectories(sysfs.resolve("class/thermal/thermal_zone0")).resolve("temp"),
        "82000");
    Files.writeString(
        Files.createDirectories(sysfs.resolve("class/hwmon/hwmon1")).resolve("in0_lcrit_alarm"),
        "1");
    try (AgentHost host = new AgentHost(KernelChoice.PLAIN, sysfs, 1)) {
      Board hot =
          Board.at(
              "hot", Endpoint.loopback(host.start(Endpoint.loopback(0), null, CHAIN.key()).port()));
      RunResult result =
          run(
              SharedAgents.with(CHAIN, i -> i == 2 ? hot : CHAIN.boards().get(i)),
              blocks("sdk", 1));
      assertThat(result.agents())
          .filteredOn(agent -> agent.hot() && agent.undervolted())
          .extracting(RunResult.Agent::name)
          .containsExactly("hot");
      assertThat(result.warnings())
          .anyMatch(warning -> warning.startsWith("hot was hot and undervolted"));
    }
  }
}
