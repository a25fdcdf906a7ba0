package org.rputestbed.system;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.rputestbed.text.YamlText;
import org.rputestbed.wire.Endpoint;
import org.rputestbed.wire.LabKey;

/** Agents that a test starts one by one on loopback, and the lab file that lists them. */
final class AgentProcesses implements AutoCloseable {
  private final Release release;
  private final Path folder;
  private final List<Program> jobs = new ArrayList<>();
  private final List<Endpoint> metrics = new ArrayList<>();
  private final StringBuilder lab = new StringBuilder("key-file: lab.key\nagents:\n");

  AgentProcesses(Release release, Path folder) throws IOException {
    this.release = release;
    this.folder = folder;
    Files.writeString(folder.resolve("lab.key"), LabKey.random().reveal());
  }

  void start(String name, Map<String, String> environment, Path sysfs) throws IOException {
    start(release, name, environment, sysfs);
  }

  /** Starts an agent of another release than the others'. */
  void start(Release of, String name, Map<String, String> environment, Path sysfs)
      throws IOException {
    Endpoint address = Loopback.free();
    Endpoint page = Loopback.free();
    String options = "--key-file lab.key --listen " + address + " --metrics-listen " + page;
    jobs.add(Program.start(folder, environment, of.agent(), options, "--sysfs", sysfs));
    metrics.add(page);
    lab.append(
        "  - {name: %s, address: '%s', metrics-port: %d}\n"
            .formatted(YamlText.quote(name), address, page.port()));
  }

  /** Waits for all of them, and writes lab.yaml. */
  void awaitListening() throws IOException {
    jobs.forEach(job -> job.says("listening on"));
    Files.writeString(folder.resolve("lab.yaml"), lab);
  }

  List<Endpoint> metrics() {
    return metrics;
  }

  void kill(int index) {
    jobs.get(index).close();
  }

  @Override
  public void close() {
    jobs.forEach(Program::close);
  }
}
