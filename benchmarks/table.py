#!/usr/bin/env python3
"""Measures the table of docs/performance.md, each figure beside its peer.

usage: benchmarks/table.py [kernel] [folding] [codecs] [loopback] [shaped] [hop] [agent] [scaling]

Without arguments it measures everything, which takes over ten minutes. Run it as root (for the shaped
links) on an idle Linux machine that has iperf3, sockperf, iproute2 and NumPy.
"""

import json
import os
import re
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CONTROLLER = str(ROOT / "bin/cpu-controller")
M, K, BLOCK = 128, 16, 168
REPEATS = 3


def output(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def row(what, ours, peer, ratio):
    print(f"| {what} | {ours} | {peer} | {ratio} |", flush=True)


def run(options, before=()):
    return json.loads(output(*before, CONTROLLER, "run", "--json", *options.split()))


def median_of(measure):
    return statistics.median(measure() for _ in range(REPEATS))


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return str(probe.getsockname()[1])


@contextmanager
def server(command, ready):
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    try:
        next(line for line in process.stdout if ready in line)
        yield process
    finally:
        process.kill()
        process.wait()


def start_agent(port):
    return server([str(ROOT / "bin/rpu-agent"), "--listen", f"127.0.0.1:{port}"], "listening on")


@contextmanager
def boards(count):
    """Agents as a board runs them, and for each n a lab file of the first n."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        processes, labs, text = [], {}, "agents:\n"
        for n in range(1, count + 1):
            port = free_port()
            processes.append(stack.enter_context(start_agent(port)))
            text += f"  - 127.0.0.1:{port}\n"
            labs[n] = folder / f"{n}.yaml"
            labs[n].write_text(text)
        yield processes, labs


def jmh(pattern, *jvm_options):
    """Operations a second, by benchmark name and parameter values."""
    with tempfile.NamedTemporaryFile() as results:
        output("java", "-cp", f"{ROOT}/benchmarks/target/benchmarks.jar:{ROOT}/benchmarks/target/lib/*",
               "org.openjdk.jmh.Main", pattern, "-f", "1", "-wi", "2", "-w", "1", "-i", "3", "-r", "1",
               "-jvmArgsAppend", " ".join(["--add-modules=jdk.incubator.vector", "-XX:+UseSerialGC", "-Xmn6m", *jvm_options]),
               "-rf", "json", "-rff", results.name)
        return {" ".join([r["benchmark"].split(".")[-1], *r.get("params", {}).values()]): r["primaryMetric"]["score"]
                for r in json.load(results)}


def openblas():
    """Vectors a second of one-thread cgemm, K x M times M x BLOCK."""
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    import numpy

    random = numpy.random.default_rng(1)
    b, y = (random.standard_normal((rows, 2 * columns), numpy.float32).view(numpy.complex64)
            for rows, columns in ((K, M), (M, BLOCK)))
    x = numpy.empty((K, BLOCK), numpy.complex64)

    def rate():
        start = time.perf_counter()
        for _ in range(30_000):
            numpy.matmul(b, y, out=x)
        return 30_000 * BLOCK / (time.perf_counter() - start)

    return median_of(rate)


def millions(rate):
    return f"{rate / 1e6:.3g} M vectors/s"


def kernel():
    wide = jmh("KernelBenchmark")
    narrow = jmh(r"KernelBenchmark\.(loop|prepared$)", "-XX:MaxVectorSize=16")
    for what, ours, name, peer in [
        ("Kernel, channel prepared", wide["prepared"], "plain loop", wide["loop"]),
        ("The same at 128 bits", narrow["prepared"], "plain loop", narrow["loop"]),
        ("Kernel, channel prepared", wide["prepared"], "OpenBLAS", openblas()),
        ("Four shares, prepared anew each block", wide["fourShares"], "plain loop", wide["loop"]),
        ("Plain kernel, channel prepared", wide["preparedPlain"], "plain loop", wide["loop"]),
    ]:
        row(what, millions(ours), f"{name} {millions(peer)}", f"{ours / peer:.3g}x")


def folding():
    rates = jmh("FoldBenchmark")
    for vectors in (name.split()[1] for name in rates if name.startswith("folded")):
        folded, swept = rates[f"folded {vectors}"], rates[f"swept {vectors}"]
        row(f"Folding 32 antennas, block of {vectors}", f"{1e6 / folded:.3g} µs", f"swept {1e6 / swept:.3g} µs", f"{folded / swept:.2f}x")


def codecs():
    rates = jmh("CodecBenchmark")
    for name, rate in rates.items():
        peer = rates[name.split()[0] + " 32"]
        if not name.endswith(" 32"):
            row(f"Codec: {name} bits", millions(rate), f"float32 {millions(peer)}", f"{rate / peer:.2g}x")


def iperf3(address="127.0.0.1", far=()):
    port = free_port()
    with server([*far, "iperf3", "-s", "-B", address, "-p", port, "--forceflush"], "listening"):
        return json.loads(output("iperf3", "-c", address, "-p", port, "-t", "3", "-J"))["end"]["sum_received"]["bits_per_second"]


def loopback():
    def bits_per_second(result):
        return 8 * (result["injection_bytes"] + sum(link["wire_bytes"] for link in result["links"])) / result["seconds"]

    peer = median_of(iperf3)
    for label, options in (("", ""), (", warm", " --warmup auto")):
        replayed = [run("--replay 64" + options) for _ in range(REPEATS)]
        ours = statistics.median(map(bits_per_second, replayed))
        row(f"`run --replay 64`{label}: all bytes", f"{ours / 1e9:.3g} Gb/s", f"iperf3 {peer / 1e9:.3g} Gb/s", f"{ours / peer:.0%}")
        fresh = median_of(lambda: run(options)["vectors_per_second"])
        replay = statistics.median(result["vectors_per_second"] for result in replayed)
        row(f"The default run{label}", millions(fresh), f"`--replay` {millions(replay)}", f"{fresh / replay:.0%}")


def shaped():
    for rate in ("100mbit", "1gbit"):
        print(output(str(ROOT / "benchmarks/shaped-lab"), rate, sys.executable, str(Path(__file__).resolve()), "--inside", rate), end="", flush=True)


def inside_shaped_lab(rate):
    peer = iperf3(os.environ["FAR_ADDRESS"], ["nsenter", f"--net=/proc/{os.environ['FAR_PID']}/ns/net"])
    result = run("--lab lab.yaml --replay 64 --preload --warmup 30s --duration 8s")
    ours = 8 * next(link for link in result["links"] if link["to"] == "far")["payload_bytes"] / result["seconds"]
    row(f"`--preload` at {rate}: payload each way", f"{ours / 1e6:.4g} Mb/s", f"iperf3 {peer / 1e6:.4g} Mb/s", f"{ours / peer:.1%}")


def hop():
    def sockperf():
        address = ["--tcp", "-i", "127.0.0.1", "-p", free_port()]
        with server(["stdbuf", "-oL", "sockperf", "server", *address], "to block on socket"):
            report = output("sockperf", "ping-pong", *address, "-m", str(8 * K), "-t", "2")
        return float(re.search(r"percentile 50.000 = *([\d.]+)", report)[1])

    def microseconds(lab):
        return 1e6 * run(f"--lab {lab} --batch 1 --window 1 --replay 4 --preload --warmup 5s")["latency_seconds"]["p50"]

    with boards(4) as (_, labs):
        run(f"--lab {labs[4]} --batch 1 --replay 4 --preload --warmup 30s")
        # Each agent that joins a chain adds a hop down and a hop up.
        ours = median_of(lambda: (microseconds(labs[4]) - microseconds(labs[1])) / 6)
    peer = median_of(sockperf)
    row("Median time per added hop", f"{ours:.3g} µs", f"sockperf {peer:.3g} µs", f"{ours / peer:.2f}x")


def agent():
    def seconds_to_listen():
        began = time.perf_counter()
        with start_agent(free_port()):
            return time.perf_counter() - began

    row("Agent: time until it listens", f"{median_of(seconds_to_listen):.2f} s", "", "")
    with boards(4) as (agents, labs):
        for vectors in (1_000_000, 10_000_000):
            controller = subprocess.Popen([CONTROLLER, "run", "--lab", labs[4], "--vectors", str(vectors)], stdout=subprocess.DEVNULL)
            controller_kilobytes = os.wait4(controller.pid, 0)[2].ru_maxrss
            kilobytes = max(int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{one.pid}/status").read_text())[1]) for one in agents)
            row(f"Peak resident memory, {vectors:,} vectors", f"agent {kilobytes * 1024 / 1e6:.0f} MB, controller {controller_kilobytes * 1024 / 1e6:.0f} MB", "", "")


def scaling():
    def nanoseconds(times):
        return 1e9 / run(f"-M {M * times} -K {K * times} --replay 8 --warmup auto")["vectors_per_second"]

    base = nanoseconds(1)
    for times in (2, 5, 10):
        ours = nanoseconds(times)
        row(f"Time per vector at M = {M * times}, K = {K * times}", f"{ours / 1e3:.3g} µs", f"M·K times the default's: {base * times**2 / 1e3:.3g} µs", f"{ours / base / times**2:.2f}x")


def main(arguments):
    if arguments[:1] == ["--inside"]:
        return inside_shaped_lab(arguments[1])
    parts = {part.__name__: part for part in (kernel, folding, codecs, loopback, shaped, hop, agent, scaling)}
    if not set(arguments) <= set(parts):
        sys.exit(__doc__)
    subprocess.run(["mvn", "-B", "-q", "-Dquick", "-Dmaven.test.skip", "package"], cwd=ROOT, check=True, stdout=sys.stderr)
    print("| Measure | Ours | Peer | Ratio |\n|---|---|---|---|")
    for name in arguments or parts:
        parts[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
