package org.rputestbed.paper;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.rputestbed.folder.Point;
import org.rputestbed.folder.Study;
import org.rputestbed.result.RunResult;
import org.rputestbed.sweep.Grid.Place;

/** One run of the paper's system: 128 antennas in a chain, 16 users, 16-QAM with natural labels. */
public record Case(String receiver, int snrDb, int cycles, int visibleUsers) {
  static final int ANTENNAS = 128;
  static final int USERS = 16;

  /** The run that measures this. The paper draws {@code zf}, which has no cycles, at every T. */
  Case asRun() {
    return receiver.equals("zf") ? new Case(receiver, snrDb, 1, visibleUsers) : this;
  }

  /** Where its result lies in a folder. */
  Place place() {
    Case run = asRun();
    var at = new LinkedHashMap<String, String>();
    at.put("receiver", run.receiver);
    at.put("snr-db", Integer.toString(run.snrDb));
    at.put("cycles", Integer.toString(run.cycles));
    at.put("visible-users", Integer.toString(run.visibleUsers));
    return new Place(at, 1);
  }

  /** Its complete run in a study. */
  public Optional<RunResult> resultIn(Study study) {
    Map<String, String> at = place().at();
    return study.points().stream()
        .filter(point -> point.finished() && point.is(at, 1))
        .map(Point::result)
        .findFirst();
  }
}
