package org.rputestbed.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.github.dockerjava.api.model.Capability;
import java.util.Map;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.utility.DockerImageName;

/** A stand-in for a 512 MB Raspberry Pi: systemd, sshd, and a user pi who may use sudo. */
final class BoardContainer extends GenericContainer<BoardContainer> {
  private static final long MEMORY_BYTES = 512L << 20;

  private String address = "";

  BoardContainer(String image, Network network) {
    super(DockerImageName.parse(image));
    withNetwork(network);
    withEnv("container", "docker");
    withTmpFs(Map.of("/run", "", "/run/lock", ""));
    // Docker mounts the control groups read-only; systemd mounts them anew. Credentials reach a
    // service only if the mounts are shared, as they are on a real machine.
    withCommand("sh", "-c", "umount -R /sys/fs/cgroup; mount --make-rshared /; exec /sbin/init");
    withCreateContainerCmdModifier(
        create ->
            create
                .getHostConfig()
                .withCgroupnsMode("private")
                .withCapAdd(Capability.SYS_ADMIN)
                .withMemory(MEMORY_BYTES));
  }

  void boot(String publicKey) throws Exception {
    start();
    address =
        getContainerInfo()
            .getNetworkSettings()
            .getNetworks()
            .values()
            .iterator()
            .next()
            .getIpAddress();
    awaitListening(22);
    shell(
        """
        useradd --create-home pi
        echo 'pi ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/pi
        mkdir /home/pi/.ssh
        echo '%s' >/home/pi/.ssh/authorized_keys
        # In a service's control group, the JVM would see all of this machine's memory.
        mkdir /etc/systemd/system/service.d
        cd /etc/systemd/system/service.d
        { echo '[Service]'; echo 'Environment=JAVA_TOOL_OPTIONS=-XX:MaxRAM=%d'; } >memory.conf
        systemctl start multi-user.target
        """
            .formatted(publicKey.strip(), MEMORY_BYTES));
  }

  String address() {
    return address;
  }

  /** Runs a script as root, which must succeed, and returns what it printed. */
  String shell(String script) throws Exception {
    ExecResult result = execInContainer("sh", "-ec", script);
    assertThat(result.getExitCode()).as("%s%n%s", script, result.getStderr()).isZero();
    return result.getStdout().strip();
  }

  /** Changes whenever the agent is started anew. */
  String invocation() throws Exception {
    return shell("systemctl show --value --property InvocationID rpu-agent");
  }

  void awaitListening(int port) {
    await()
        .atMost(Program.PATIENCE)
        .until(() -> !shell("ss -Hltn 'sport = :" + port + "'").isEmpty());
  }

  void cutPowerAndBoot() {
    getDockerClient().restartContainerCmd(getContainerId()).withTimeout(0).exec();
  }

  /** Its peers get no reset, only silence. */
  void unplug() {
    getDockerClient()
        .disconnectFromNetworkCmd()
        .withNetworkId(getNetwork().getId())
        .withContainerId(getContainerId())
        .exec();
  }

  void plugIn() {
    getDockerClient()
        .connectToNetworkCmd()
        .withNetworkId(getNetwork().getId())
        .withContainerId(getContainerId())
        .exec();
  }
}
