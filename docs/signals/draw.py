#!/usr/bin/env python3
"""Draws the pictures of docs/signals.md: |H| of each model's first block. It needs NumPy."""

import struct
import subprocess
import tempfile
import zlib
from pathlib import Path

import numpy as np
import numpy.typing as npt

HERE = Path(__file__).resolve().parent
MODELS = ["rayleigh", "scattering", "near-field", "stripe"]
PIXELS = 5
LEVELS_DB = [-25.0, -15.0, -5.0, 3.0, 10.0]
COLOURS = [(8, 8, 30), (50, 40, 120), (170, 55, 110), (245, 150, 60), (255, 250, 200)]


def png(pixels: npt.NDArray[np.uint8]) -> bytes:
    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = struct.pack(">IIBBBBB", pixels.shape[1], pixels.shape[0], 8, 2, 0, 0, 0)
    rows = zlib.compress(b"".join(b"\0" + row.tobytes() for row in pixels), 9)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + header) + chunk(b"IDAT" + rows) + chunk(b"IEND")


def picture(channel: npt.NDArray[np.complex64]) -> bytes:
    power = np.abs(channel.T) ** 2
    decibels = 10 * np.log10(power / power.mean())
    colours = np.stack([np.interp(decibels, LEVELS_DB, part) for part in zip(*COLOURS)], axis=-1)
    return png(colours.astype(np.uint8).repeat(PIXELS, axis=0).repeat(PIXELS, axis=1))


def main() -> None:
    for model in MODELS:
        with tempfile.TemporaryDirectory() as folder:
            options = f"run --channel-model {model} --receiver mmse --vectors 1 --warmup 0s --metrics-listen off"
            program = str(HERE.parents[1] / "bin/cpu-controller")
            subprocess.run([program, *options.split(), "--save-signals", folder], check=True, stdout=subprocess.DEVNULL)
            (HERE / f"{model}.png").write_bytes(picture(np.load(Path(folder) / "channels.npy")[0]))


if __name__ == "__main__":
    main()
