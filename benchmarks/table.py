#!/usr/bin/env python3
"""Measures the table of docs/performance.md, each figure beside its peer.

usage: benchmarks/table.py [PART...]

The parts are: cold warm shaped hop emulation kernel scaling. Without any it measures them all, which
takes about a quarter of an hour. Run it as root (for the shaped links) in a git checkout, on an idle Linux
machine that has iperf3, sockperf, iproute2 and NumPy with OpenBLAS.
"""

import json
import os
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path

from programs import K, M, RELEASED, ROOT, Result, boards, build, iperf3, jmh, openblas, output, rate, run, sockperf

PAIRS = 3
WARM = "--warmup auto --duration 1500ms"
STORED = "--replay 64 --preload"
Measure = Callable[[], float]


def row(what: str, ours: float, peer_name: str, peer: float, unit: str, ratio: float | None = None) -> None:
    ratio = ours / peer if ratio is None else ratio
    both = " : ".join(f"{float(format(value, '.4g')):g}" for value in (ours, peer))
    print(f"| {what} | {peer_name} | {both} {unit} | **{ratio:.3g}** |", flush=True)


def compare(what: str, ours: Measure, peer_name: str, peer: Measure,
            unit: str = "k vectors/s", per: float = 1e3) -> None:
    """The machine drifts, so the two take turns, and the ratio is the median of the pairs'."""
    pairs = [(ours() / per, peer() / per) for _ in range(PAIRS)]
    mine, theirs = (statistics.median(side) for side in zip(*pairs))
    row(what, mine, peer_name, theirs, unit, statistics.median(a / b for a, b in pairs))


def payload_rate(result: Result) -> float:
    """Bits a second on the link with the most."""
    return float(8 * max(link["payload_bytes"] for link in result["links"]) / result["seconds"])


def cold() -> None:
    def seconds(home: Path) -> float:
        began = time.perf_counter()
        run("--vectors 168 --warmup 0s", home)
        return time.perf_counter() - began

    compare("The default run", lambda: rate(""), "8515a07", lambda: rate("", RELEASED))
    compare("Time for `run --vectors 168 --warmup 0s`", lambda: seconds(ROOT),
            "8515a07", lambda: seconds(RELEASED), "s", 1)


def warm() -> None:
    def all_bits() -> float:
        result = run(f"--replay 64 {WARM}")
        on_links = sum(link["wire_bytes"] for link in result["links"])
        return float(8 * (result["injection_bytes"] + on_links) / result["seconds"])

    compare("Warm `--replay`, all bytes", all_bits, "iperf3", iperf3, "Gb/s", 1e9)
    with boards(4) as now, boards(4, RELEASED) as before:
        lab, old_lab = f"{now.labs[4]} {WARM}", f"{before.labs[4]} {WARM}"
        compare("Warm `--replay`, local agents", lambda: rate(f"--replay 64 {WARM}"),
                "started by hand", lambda: rate(f"--replay 64 {lab}"))
        compare("Warm `--replay`, agents started by hand", lambda: rate(f"--replay 64 {lab}"),
                "8515a07", lambda: rate(f"--replay 64 {old_lab}", RELEASED))
        compare("Warm `--signals-on agents`, started by hand", lambda: rate(f"--signals-on agents {lab}"),
                "8515a07, fresh signals", lambda: rate(old_lab, RELEASED))
        row("An agent's peak resident memory after those", now.peak_megabytes(),
            "8515a07", before.peak_megabytes(), "MB")
        for bits in (16, 9):
            compare(f"Warm `--preload --link-bits {bits}`", lambda: rate(f"{STORED} --link-bits {bits} {lab}"),
                    "float32", lambda: rate(f"{STORED} {lab}"))
        compare("Warm `--replay`, `gram-ep`", lambda: rate(f"--replay 64 --receiver gram-ep {lab}"),
                "`gram-mmse`", lambda: rate(f"--replay 64 --receiver gram-mmse {lab}"))


def in_shaped_lab(link_rate: str, part: str, *arguments: str, **environment: str) -> str:
    return output(ROOT / "benchmarks/shaped-lab", link_rate, sys.executable, Path(__file__).resolve(),
                  "--inside", part, *arguments, **environment)


def beside_iperf3(what: str, options: str) -> None:
    near, far = (["nsenter", f"--net=/proc/{os.environ[end]}/ns/net"] for end in ("NEAR_PID", "FAR_PID"))
    run(f"--lab lab.yaml {options} --warmup 10s --vectors 168")
    compare(what, lambda: payload_rate(run(f"--lab lab.yaml {options} --warmup 4s --duration 4s")),
            "iperf3", lambda: iperf3(os.environ["FAR_ADDRESS"], near, far), "Mb/s", 1e6)


def one_link(link_rate: str) -> None:
    """Prints the throughput, and the latency at half of 20 Mb/s, of sums on one link."""
    lab = Path("lab.yaml")
    if link_rate:
        lab.write_text(lab.read_text().replace("name: far,", f"name: far, link-rate: {link_rate},"))
    options = f"--lab {lab} --receiver mr --batch 168 --window 8 {STORED} --warmup 5s"
    latency = run(f"{options} --rate {10e6 / (64 * K)}")["latency_seconds"]["p50"]
    print(json.dumps([rate(options), latency]))


def shaped() -> None:
    what = "Payload with `--signals-on agents`, every link at 100 Mb/s"
    print(in_shaped_lab("100mbit", "beside_iperf3", what, "--signals-on agents", SHAPE_ALL="1"), end="")
    what = "Payload with `--preload` on a 1 Gb/s link"
    print(in_shaped_lab("1gbit", "beside_iperf3", what, STORED), end="", flush=True)


def hop() -> None:
    def microseconds(lab: str, warmup: int = 4) -> float:
        result = run(f"{lab} --batch 1 --window 1 --replay 4 --preload --warmup {warmup}s --duration 2s")
        return float(1e6 * result["latency_seconds"]["p50"])

    with boards(4) as started:
        microseconds(started.labs[4], 25)
        # Each agent that joins a chain adds a hop down and a hop up.
        compare("A hop", lambda: (microseconds(started.labs[4]) - microseconds(started.labs[1])) / 6,
                "sockperf", sockperf, "µs", 1)


def emulation() -> None:
    # A full packet is 1,514 bytes to the shaper, and 1,448 to a socket.
    real = json.loads(in_shaped_lab("20mbit", "one_link", "", BURST="1540"))
    emulated = json.loads(in_shaped_lab("none", "one_link", str(20e6 * 1448 / 1514)))
    row("Emulated 20 Mb/s, less TCP/IP headers: throughput", emulated[0] / 1e3, "`tbf`", real[0] / 1e3, "k vectors/s")
    row("The same: latency at half load", emulated[1] * 1e3, "`tbf`", real[1] * 1e3, "ms")
    with boards(4) as started:
        lab = started.labs[4]
        run(f"{lab} {WARM} --link-rate 1G")
        for megabits in (1, 10, 100):
            options = f"{lab} {STORED} --link-rate {megabits}M"
            results = (run(f"{options} -K {users}") for users in (4, 16, 64))
            least = min(map(payload_rate, results)) / 1e6
            row("Payload on emulated links, the least of K = 4, 16 and 64", least, "`--link-rate`", megabits, "Mb/s")

        def latency(options: str) -> float:
            result = run(f"{lab} -M 16 -K 4 {STORED} --window 1 --duration 1s {options}")
            return float(1e6 * result["latency_seconds"]["p50"])

        for shape, hops, delays in (("chain", 7, (2000, 1000, 500, 200)), ("ring", 5, (1000,))):
            free = latency(f"--topology {shape}")
            for delay in delays:
                added = latency(f"--topology {shape} --link-delay {delay}us") - free
                row(f"Latency that `--link-delay {delay}us` adds on a {shape}", added,
                    f"{hops} delays", hops * delay, "µs")


def kernel() -> None:
    wide = jmh("KernelBenchmark")
    narrow = jmh(r"KernelBenchmark\.(loop|prepared$)", "-XX:MaxVectorSize=16")
    for what, ours, peer in [
        ("Kernel on one core, channel prepared", wide["prepared"], wide["loop"]),
        ("The same at 128 bits, a Pi's width", narrow["prepared"], narrow["loop"]),
        ("Four agents' shares, prepared anew each block", wide["fourShares"], wide["loop"]),
        ("The plain kernel, channel prepared", wide["preparedPlain"], wide["loop"]),
    ]:
        row(what, ours / 1e6, "plain loop", peer / 1e6, "M vectors/s")
    compare("Kernel held to AVX2", lambda: jmh(r"KernelBenchmark\.prepared$", "-XX:UseAVX=2")["prepared"],
            "OpenBLAS, AVX2", lambda: openblas("Haswell"), "M vectors/s", 1e6)
    folding = jmh("FoldBenchmark")
    for vectors in (name.split()[1] for name in folding if name.startswith("folded")):
        row(f"Time to fold 32 antennas, block of {vectors}", 1e6 / folding[f"folded {vectors}"],
            "antenna by antenna", 1e6 / folding[f"swept {vectors}"], "µs")
    codecs = jmh("CodecBenchmark")
    for bits in (16, 9):
        ours, peer = (1e9 / codecs[f"encode {n}"] + 1e9 / codecs[f"decode {n}"] for n in (bits, 32))
        row(f"Time to encode and decode a vector in {bits} bits", ours, "float32", peer, "ns")
    drawn = jmh("SignalBenchmark", only=("-p", "kernel=SIMD", "-p", "signals=rayleigh,scattering,near-field,stripe"))
    for model in ("scattering", "near-field", "stripe"):
        row(f"Drawing `{model}`", drawn[f"draw SIMD {model}"] / 1e6, "`rayleigh`", drawn["draw SIMD rayleigh"] / 1e6,
            "M vectors/s")


def scaling() -> None:
    base, larger = (1e6 / rate(f"-M {M * times} -K {K * times} --replay 8 {WARM}") for times in (1, 10))
    row(f"Time for a vector at M = {10 * M}, K = {10 * K}", larger, "100 times the default's", 100 * base, "µs")


def main(arguments: list[str]) -> None:
    if arguments[:1] == ["--inside"]:
        inner: dict[str, Callable[..., None]] = {"beside_iperf3": beside_iperf3, "one_link": one_link}
        inner[arguments[1]](*arguments[2:])
        return
    parts = {part.__name__: part for part in (cold, warm, shaped, hop, emulation, kernel, scaling)}
    if not set(arguments) <= set(parts):
        sys.exit(__doc__)
    build()
    print("| Measure | Peer | Ours : the peer's | Ratio |\n|---|---|---|---|")
    for name in arguments or parts:
        parts[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
