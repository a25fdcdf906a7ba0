#!/usr/bin/env python3
"""Writes the files in this folder with NumPy, SciPy and h5py, as users' own tools would.

Each array named H has the shape (3, 4, 2), and its entry n, in row order, is (n + 1)(1 - i).
"""
import os

import h5py
import numpy as np
import scipy.io
import scipy.sparse

os.chdir(os.path.dirname(os.path.abspath(__file__)))
H = np.arange(1, 25).reshape(3, 4, 2) * (1 - 1j)

for version, dtype, order in (1, "<c16", "C"), (2, ">c8", "F"), (3, "<c8", "F"):
    with open(f"version{version}.npy", "wb") as file:
        np.lib.format.write_array(file, np.asarray(H, dtype, order), (version, 0))
np.save("pickled.npy", np.array({"H": 1}))
np.savez("stored.npz", H=H, snr=3.0, note="text")
np.savez_compressed("deflated.npz", H=H, re=H.real.astype("f2"), im=np.asfortranarray(H.imag, ">i2"))

cells = np.empty(2, object)
cells[:] = ["text", H]
users = np.array([(0,), (H,)], [("H", object)])
sim = {"snr": 3, "inner": {"H": H.astype("c8")}}
nested = {"sim": sim, "cells": cells, "users": users, "sparse": scipy.sparse.eye(3).tocsc()}
scipy.io.savemat("v6.mat", {"H": H, "note": "text", "mask": np.ones(3, bool), "snr": np.float32(3)})
scipy.io.savemat("nested.mat", nested)
scipy.io.savemat("v7.mat", nested, do_compression=True)
scipy.io.savemat("v4.mat", {"H": H[0]}, format="4")

for name, libver in ("old.h5", "earliest"), ("new.h5", "latest"):
    with h5py.File(name, "w", libver=libver) as file:
        file["sim/H"] = H.astype(">c8")
        file["sim/self"] = file["/"]
        file["link"] = h5py.SoftLink("/sim/H")
        file.create_dataset("chunked", data=H, chunks=(2, 3, 2), compression="gzip", shuffle=True)
        file.create_dataset("partial", (4,), "f4", chunks=(2,), fillvalue=7)[:2] = 1, 2

with h5py.File("v73.mat", "w", userblock_size=512) as file:
    pairs = np.ascontiguousarray(H.T).view([("real", "f8"), ("imag", "f8")])
    for name in "sim/H", "#refs#/a":
        file[name] = pairs
        file[name].attrs["MATLAB_class"] = np.bytes_("double")
    for name in "cells", "users/H":
        file.create_dataset(name, data=[[file["#refs#/a"].ref]] * 2, dtype=h5py.ref_dtype)
    file["cells"].attrs["MATLAB_class"] = np.bytes_("cell")
with open("v73.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\0\2IM")
