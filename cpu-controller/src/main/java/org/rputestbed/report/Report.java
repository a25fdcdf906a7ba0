package org.rputestbed.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rputestbed.folder.Plan;
import org.rputestbed.folder.Study;
import org.rputestbed.paper.Comparison;
import org.rputestbed.plot.Numbers;
import org.rputestbed.result.RunResult;

/** What a study shows, as a page and as lines for a terminal. */
public final class Report {
  private static final int MAX_FINDINGS = 8;

  private final Study study;
  private final View bytes;
  private final View all;

  public Report(Study study) {
    this.study = study;
    bytes = new View(study, BandwidthSection.NO_BEARING);
    all = new View(study, Set.of());
  }

  /** The content of the page and of the files beside it, by their paths in the folder. */
  public Map<String, String> files() {
    var page = new Page(title());
    page.code(study.plan().command());
    notices().forEach(page::notice);
    findings().forEach(page::paragraph);
    if (isReproduction()) {
      PaperSection.write(page, study);
    } else {
      BandwidthSection.write(page, bytes);
      BerSection.write(page, all);
      SpeedSection.write(page, study);
      TopologySection.write(page, bytes);
    }
    RunsSection.write(page, study);
    ProvenanceSection.write(page, study);
    return page.finish();
  }

  /** What a reader must know before trusting the numbers. */
  public List<String> notices() {
    return Notices.of(study);
  }

  /** The main results, in sentences. */
  public List<String> findings() {
    if (isReproduction()) {
      return List.of(Comparison.verdict(Comparison.of(study)));
    }
    if (all.cells().size() == 1) {
      return summaryOf(all.cells().get(0));
    }
    List<Scaling> scalings = Scaling.of(bytes);
    return scalings.size() > MAX_FINDINGS
        ? List.of()
        : scalings.stream().map(Scaling::sentence).toList();
  }

  /** For a terminal: a row for each run, or of a reproduction for each published point. */
  public String table() {
    Table<?> table =
        isReproduction() ? PaperSection.table(Comparison.of(study)) : RunsSection.table(study);
    return table.toColumns().toString();
  }

  private boolean isReproduction() {
    return study.plan().kind() == Plan.Kind.REPRODUCE;
  }

  private String title() {
    if (isReproduction()) {
      return "The paper's figures, reproduced";
    }
    List<String> nouns = study.plan().axes().stream().map(axis -> Terms.noun(axis.name())).toList();
    return nouns.isEmpty() ? "Run report" : "Sweep over " + String.join(" × ", nouns);
  }

  private static List<String> summaryOf(Cell cell) {
    var lines = new ArrayList<String>();
    cell.ber()
        .ifPresent(
            ber ->
                lines.add(
                    ber.upperBound()
                        ? "No bit errors: the BER is below "
                            + Numbers.scientific(ber.value())
                            + " (95%)."
                        : "BER %s (95%% interval %s to %s)."
                            .formatted(
                                Numbers.scientific(ber.value()),
                                Numbers.scientific(ber.low()),
                                Numbers.scientific(ber.high()))));
    RunResult.Limit limit = cell.runs().get(cell.runs().size() - 1).limit();
    cell.timing(RunResult::vectorsPerSecond)
        .ifPresent(
            speed ->
                lines.add(
                    "%s vectors a second. Limit: %s (%s)."
                        .formatted(
                            Numbers.rounded(speed.value()), limit.label(), limit.evidence())));
    return lines;
  }
}
