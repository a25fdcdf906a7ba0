package org.rputestbed.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rputestbed.array.ArrayName;
import org.rputestbed.array.Npy;
import org.rputestbed.signal.Modulation;
import org.rputestbed.signal.SignalRequest;
import org.rputestbed.signal.Source;

class RecordedPilotsTest {
  @Test
  void whatAReaderLeftOutOfThePowersIsSaid(@TempDir Path folder) throws IOException {
    Path heard = Files.writeString(folder.resolve("heard.csv"), "1+1j,1\n1,-1j\n");
    Path powers = Files.writeString(folder.resolve("powers.csv"), "0,1.5,0.5\n1,0.25,2.5\n");
    var array = new ArrayRequest(new ArrayName(heard, null), null, null);
    var picks = new FileRequest.Picks(Pick.ALL, Pick.ALL, Pick.ALL, Pick.ALL);
    try (Source source =
        Recording.open(
            new FileRequest(array, array, null, picks, null, Normalization.NONE, false, 1),
            new PilotRequest(array, new ArrayName(powers, null), true),
            new SignalRequest(null, 2, null, null, 10, Modulation.QAM16, 1))) {
      assertThat(Npy.re(source.block(0).powers())).containsExactly(1.5f, 0.5f, 0.25f, 2.5f);
      assertThat(source.warnings())
          .singleElement()
          .asString()
          .contains("powers.csv has row numbers");
    }
  }
}
