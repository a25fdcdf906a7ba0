import java.util.Arrays;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.lab.LocalLab;
import org.rputestbed.planes.Planes;
import org.rputestbed.result.RunResult;
import org.rputestbed.result.RunSettings;
import org.rputestbed.run.Run;
import org.rputestbed.signal.Block;
import org.rputestbed.signal.Draw;
import org.rputestbed.signal.DrawnSource;
import org.rputestbed.signal.Modulation;
import org.rputestbed.signal.SignalRequest;

/** A user's program: it prints digests of drawn signals, and what one run counted. */
public final class Study {
  public static void main(String[] args) {
    for (Modulation modulation : Modulation.values()) {
      for (long seed : new long[] {1, -7, Long.MAX_VALUE}) {
        Integer visible = seed == 1 ? null : 2;
        Block block =
            new DrawnSource(new SignalRequest(19, 5, visible, 33, 3, modulation, seed)).block(41);
        System.out.println(
            digest(block.channel()) + " " + digest(block.symbols().points()) + " "
                + digest(block.samples()) + " " + Draw.rootLot(seed, 41));
      }
    }
    RunSettings settings =
        RunSettings.builder().receiver("vdk").cycles(2).snrDb(-8).vectors(840L).warmupSeconds(0)
            .failureDeadlineSeconds(30).build();
    try (LocalLab local = LocalLab.start(2, KernelChoice.AUTO)) {
      RunResult result = new Run(local.lab(), settings).execute();
      System.out.println(result.bitErrors() + " of " + result.bits() + " " + result.kernels());
    }
  }

  private static long digest(Planes planes) {
    long digest = 0;
    for (int row = 0; row < planes.rows(); row++) {
      digest = 31 * digest + Arrays.hashCode(planes.re(row));
      digest = 31 * digest + Arrays.hashCode(planes.im(row));
    }
    return digest;
  }
}
