#!/usr/bin/env python3
"""Makes channels, runs receivers over them, and plots their estimates and their BER.

Needs NumPy and Matplotlib. Its files go to the current folder.
"""
import csv
import subprocess
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

CONTROLLER = Path(__file__).resolve().parents[2] / "bin" / "cpu-controller"
BLOCKS, ANTENNAS, USERS, VECTORS, SNR_DB = 40, 32, 8, 100, 0


def controller(words: str) -> None:
    subprocess.run([str(CONTROLLER), *words.split()], check=True)


# y = Hx + n with QPSK. Channels are (blocks, M, K), and samples (blocks, M, vectors).
rng = np.random.default_rng(1)
channels = rng.normal(size=(BLOCKS, ANTENNAS, USERS, 2)) @ np.array([1, 1j]) / np.sqrt(2)
symbols = rng.choice([-1, 1], size=(BLOCKS, USERS, VECTORS, 2)) @ np.array([1, 1j]) / np.sqrt(2)
noise = rng.normal(size=(BLOCKS, ANTENNAS, VECTORS, 2)) @ np.array([1, 1j]) / np.sqrt(2)
samples = channels @ symbols + noise * 10 ** (-SNR_DB / 20)
np.save("H.npy", channels)
np.save("Y.npy", samples)

# One receiver on those samples. Estimates are (blocks, K, vectors).
controller(f"run --channels H.npy --samples Y.npy --snr-db {SNR_DB} --receiver zf --estimates X.npy")
estimates = np.load("X.npy")
print(f"Largest difference from NumPy's zero forcing: {abs(estimates - np.linalg.pinv(channels) @ samples).max():.1e}")

# Two receivers on the channels alone: the testbed draws symbols and noise for each SNR.
controller("sweep --channels H.npy --modulation qpsk --snr-db -10:-4:2 --receiver vdk,zf --warmup 0s --out ber")
with open("ber/results.csv", newline="", encoding="utf-8") as table:
    runs = list(csv.DictReader(table))

figure, (left, right) = plt.subplots(1, 2, figsize=(8, 3.5), layout="constrained")
left.plot(estimates.real.ravel(), estimates.imag.ravel(), ".", markersize=1)
left.set(title="Estimates of zf", xlabel="Real", ylabel="Imaginary", aspect="equal")
for receiver in ("vdk", "zf"):
    own = [run for run in runs if run["receiver"] == receiver]
    ber = [float(run["ber"]) for run in own]
    right.semilogy([float(run["snr_db"]) for run in own], ber, "o-", label=receiver)
    print(f"BER of {receiver}:", *ber)
right.set(xlabel="SNR (dB)", ylabel="Bit error rate")
right.legend()
figure.savefig("own_channels.svg")
