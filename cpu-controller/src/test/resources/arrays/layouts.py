"""Writes a grid of HDF5, NetCDF and text layouts into the folder named, for LayoutsTest.

Each line of cases.tsv has a file, a variable, and either its shape or the words of its refusal. The values that the
writing library reads back are in values.bin, one array after another, as complex128 in row order.
"""
import itertools
import os
import sys
from typing import Any, Callable

import h5py
import netCDF4
import numpy as np
import scipy.io
import xarray

RANDOM = np.random.default_rng(1)
SHAPE = (7, 5, 3)
LIBVERS = ("earliest", "v108", "v110", "latest")
BZIP2, LZ4, BITSHUFFLE = 307, 32004, 32008
REALS = ("i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8")


def draw(shape: tuple[int, ...], dtype: Any = "c16") -> Any:
    kind = np.dtype(dtype).kind
    if kind in "iu":
        return RANDOM.integers(0 if kind == "u" else -100, 100, shape).astype(dtype)
    values = RANDOM.normal(size=shape)
    return np.asarray(values + 1j * RANDOM.normal(size=shape) if kind == "c" else values, dtype)


def expect(file: str, variable: str, values: Any) -> None:
    array = np.asarray(values)
    if array.dtype.names:
        real, imaginary = sorted(array.dtype.names, key=str.lower, reverse=True)
        array = array[real] + 1j * array[imaginary]
    elif hasattr(values, "mask"):
        array = np.where(values.mask, np.nan, array.astype("c16"))
    with open("values.bin", "ab") as out:
        out.write(array.astype("<c16").tobytes())
    case(file, variable, "[" + " ".join(map(str, array.shape)) + "]")


def case(file: str, variable: str, outcome: str) -> None:
    with open("cases.tsv", "a", encoding="utf-8") as out:
        print(file, variable, outcome, sep="\t", file=out)


def expect_hdf5(name: str) -> None:
    def visit(path: str, node: Any) -> None:
        if isinstance(node, h5py.Dataset) and "refused" in node.attrs:
            case(name, path, node.attrs["refused"])
        elif isinstance(node, h5py.Dataset):
            expect(name, path, node[()])

    with h5py.File(name) as file:
        file.visititems(visit)


def create(file: Any, name: str, plist: Any, data: Any, limits: Any = None) -> None:
    """Takes the settings that h5py's own keywords cannot express."""
    space = h5py.h5s.create_simple(data.shape, limits)
    dataset = h5py.h5d.create(file.id, name.encode(), h5py.h5t.py_create(data.dtype), space, plist)
    h5py.Dataset(dataset)[...] = data


def chunked(chunks: tuple[int, ...]) -> Any:
    plist = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    plist.set_chunk(chunks)
    return plist


def indexes(file: Any) -> None:
    for limits in itertools.product(*((length, length + 6, None) for length in SHAPE)):
        for chunks, compression in itertools.product(((2, 3, 2), SHAPE), (None, "gzip")):
            options = {"maxshape": limits, "chunks": chunks, "compression": compression}
            file.create_dataset(f"{limits}{chunks}{compression}", data=draw(SHAPE), **options)
        sparse = file.create_dataset(f"sparse{limits}", SHAPE, "f4", maxshape=limits, chunks=(2, 1, 2), fillvalue=7)
        sparse[5:, 3] = draw((2, 3), "f4")
    for larger in SHAPE, (9, 11, 8):
        early = chunked((2, 3, 2))
        early.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
        create(file, f"implicit{larger}", early, draw(SHAPE), larger)
    compact = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    compact.set_layout(h5py.h5d.COMPACT)
    create(file, "compact", compact, draw(SHAPE))
    shrunk = file.create_dataset("resized", data=draw(SHAPE), maxshape=(9, None, 4), chunks=(2, 2, 2))
    shrunk.resize((4, 3, 3))
    shrunk.resize((8, 6, 4))


def large_indexes(file: Any) -> None:
    """So many chunks that trees are three deep and arrays are in pages, of which some are never written."""
    for limits in (100, 90), (100, None), (None, None):
        for compression in None, "gzip":
            options = {"maxshape": limits, "chunks": (1, 1), "compression": compression}
            file.create_dataset(f"many{limits}{compression}", data=draw((100, 90), "i2"), **options)
    for limits in (300, 1000), (300, None):
        paged = file.create_dataset(f"paged{limits}", (300, 1000), "i1", maxshape=limits, chunks=(1, 1), fillvalue=3)
        for row, column in zip(RANDOM.integers(300, size=150), RANDOM.integers(1000, size=150)):
            paged[row, column] = row % 100


def filters(file: Any) -> None:
    steps: dict[str, Callable[[Any], Any]] = {
        "gzip": lambda plist: plist.set_deflate(4),
        "lzf": lambda plist: plist.set_filter(h5py.h5z.FILTER_LZF, h5py.h5z.FLAG_OPTIONAL),
        "shuffle": lambda plist: plist.set_shuffle(),
        "fletcher32": lambda plist: plist.set_fletcher32(),
    }
    # LZF skips a chunk that it cannot shrink, so the first data have chunks of both kinds.
    mixed = draw((8, 40))
    mixed[:4] = mixed[:4].round()
    for count in range(1, 5):
        for order in itertools.permutations(steps, count):
            for data in mixed, draw((5, 35), "u1") // 40:
                plist = chunked((3, 33))
                for step in order:
                    steps[step](plist)
                create(file, f"{order}{data.dtype}", plist, data)
    file.create_dataset("zeros", data=np.zeros(9), fletcher32=True)
    file.create_dataset("ones", data=np.full(200_001, -1, "i1"), chunks=(200_001,), fletcher32=True)
    plugins = (LZ4, ()), (LZ4, (512,)), (BITSHUFFLE, (0, 2)), (BITSHUFFLE, (64, 2)), (BITSHUFFLE, (0, 0))
    for (plugin, settings), length in itertools.product(plugins, (5, 77, 1024, 2501)):
        options = {"chunks": (length,), "compression": plugin, "compression_opts": settings}
        file.create_dataset(f"{plugin}{settings}{length}", data=draw((length,), "f8").round(), **options)


def types(file: Any) -> None:
    for order, code in itertools.product("<>", (*REALS, "f2", "c8", "c16")):
        file[f"types/{order}{code}"] = draw(SHAPE, order + code)
    padded = {"names": ["Imag", "Real"], "formats": [">f4", ">f4"], "offsets": [4, 12], "itemsize": 20}
    records: list[Any] = [[("re", "i2"), ("im", "i2")], [("real", "f8"), ("imag", "f8")], padded]
    for number, dtype in enumerate(records):
        pairs = np.zeros(SHAPE, dtype)
        for part in pairs.dtype.names or ():
            pairs[part] = draw(SHAPE, "i2")
        file[f"pair{number}"] = pairs
    file["named type"] = np.dtype("c8")
    file.create_dataset("of a named type", data=draw(SHAPE, "c8"), dtype=file["named type"])
    file["scalar"] = 2.5
    file["empty"] = np.zeros((0, 3))
    file["Kanäle/信道"] = draw((2, 2))


def refusals(file: Any) -> None:
    data = np.zeros((16, 16), "f4")
    layout = h5py.VirtualLayout(SHAPE, "c16")
    layout[...] = h5py.VirtualSource(file["compact"])
    for words, dataset in {
        "'szip'": file.create_dataset("szip", data=data, compression="szip"),
        "'scaleoffset'": file.create_dataset("scaleoffset", data=data, scaleoffset=2),
        "'bzip2'": file.create_dataset("bzip2", data=data, compression=BZIP2),
        "external files": file.create_dataset("external", data=data, external=[("outside", 0, data.nbytes)]),
        "virtual dataset": file.create_virtual_dataset("virtual", layout),
        "no numbers were written": file.create_dataset("unwritten", SHAPE, "f4"),
        "unusual width": file.create_dataset("long double", data=data.astype(np.longdouble)),
        "booleans": file.create_dataset("booleans", data=data > 0),
        "text": file.create_dataset("text", data=["a", "b"]),
        "records": file.create_dataset("records", data=np.zeros(2, [("x", "f4"), ("y", "f4")])),
    }.items():
        dataset.attrs["refused"] = words


def crowd(file: Any) -> None:
    """Names and attributes that fill the heaps, up to those with blocks within blocks."""
    group = file.create_group("crowd", track_order=True)
    for number in range(1500):
        group["n" * 400 + str(number)] = np.array([number, 1.0])
    noted = file.create_dataset("noted", data=draw(SHAPE), track_order=True)
    for number in range(40):
        noted.attrs[f"note {number}"] = np.zeros(30 * number + 1)


def hdf5() -> None:
    for libver in LIBVERS:
        with h5py.File(f"{libver}.h5", "w", libver=libver) as file:
            indexes(file)
            types(file)
        expect_hdf5(f"{libver}.h5")
    for libver in "earliest", "latest":
        with h5py.File(f"large-{libver}.h5", "w", libver=libver, userblock_size=16384) as file:
            file["compact"] = draw(SHAPE)
            filters(file)
            large_indexes(file)
            refusals(file)
            if libver == "latest":
                crowd(file)
        expect_hdf5(f"large-{libver}.h5")
    with h5py.File("free-space.h5", "w", libver="latest", fs_strategy="page", fs_persist=True) as file:
        file.create_dataset("H", data=draw(SHAPE), maxshape=(7, None, 3))
        file.swmr_mode = True
    expect_hdf5("free-space.h5")


def expect_netcdf(name: str) -> None:
    def visit(group: Any) -> None:
        for variable in group.variables.values():
            path = f"{group.path}/{variable.name}".lstrip("/")
            if "refused" in variable.ncattrs():
                case(name, path, variable.refused)
            elif variable.name == "behind":
                # Read whole, netCDF 4.9.0 misplaces a variable that is short on two unlimited dimensions.
                rows = [variable[index] for index in np.ndindex(variable.shape[:-1])]
                expect(name, path, np.ma.stack(rows).reshape(variable.shape))
            else:
                expect(name, path, variable[...])
        for inner in group.groups.values():
            visit(inner)

    with netCDF4.Dataset(name) as file:
        visit(file)


def conventions(file: Any, codes: tuple[str, ...], first: str) -> None:
    def add(name: str, code: str, data: Any, fill: Any = None, **attributes: Any) -> None:
        variable = file.createVariable(f"{name}_{code}_{first}", code, (first, "antenna", "user"), fill_value=fill)
        variable.set_auto_maskandscale(False)
        variable.setncatts({**{f"note{number}": "text" for number in range(9)}, **attributes})
        variable[:len(data)] = data

    for code in codes:
        data = (draw(SHAPE, "u1") % 10).astype(code)
        marks = np.array([2, 7], code)
        add("plain", code, data)
        add("fill", code, data[:4], fill=3)
        add("missing", code, data, missing_value=marks)
        add("range", code, data, valid_range=marks)
        add("least", code, data, valid_min=marks[0])
        add("packed", code, data, fill=3, missing_value=marks[1], scale_factor=0.25, add_offset=-1.5)
        if code[1] != "1":
            add("short", code, data[:3])
    add("fine", "i2", draw(SHAPE, "i2"), scale_factor=1e-7, add_offset=0.1)
    add("unsigned", "i1", np.resize(np.array([-1, -2, 5], "i1"), SHAPE), fill=-1, _Unsigned="true")
    add("nan", "f4", draw((4, 5, 3), "f4"), fill=np.nan)
    add("worded", "f4", np.ones(SHAPE), scale_factor="2", refused="scale_factor")
    add("bounded", "i2", np.ones(SHAPE), scale_factor=2.0, valid_max=1.5, refused="valid_max")


def netcdf() -> None:
    for kind in "NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4_CLASSIC", "NETCDF4":
        with netCDF4.Dataset(f"{kind}.nc", "w", format=kind) as file:
            for name, length in ("time", None), ("block", 7), ("antenna", 5), ("user", 3):
                file.createDimension(name, length)
            file.createVariable("antenna", "i4", ("antenna",))[:] = range(5)
            file.createVariable("time", "f8", ("time",))[:2] = 0.5, 1.5
            file.createVariable("user", "f4", ("block", "user"))[:] = draw((7, 3), "f4")
            file.createVariable("scalar", "f8")[...] = 2.5
            codes = REALS if kind in ("NETCDF4", "NETCDF3_64BIT_DATA") else ("i1", "i2", "i4", "f4", "f8")
            conventions(file, codes, "time")
            conventions(file, codes, "block")
            if kind == "NETCDF4":
                netcdf4_only(file.createGroup("sim"))
        expect_netcdf(f"{kind}.nc")
    for version, codes in itertools.product((1, 2), (("i1",), ("i2",), ("f8",), ("f8", "i1"), ("i2", "f8", "f4"))):
        name = f"scipy{version}{''.join(codes)}.nc"
        with scipy.io.netcdf_file(name, "w", version=version) as file:
            file.createDimension("time", None)
            file.createDimension("user", 21)
            for code in codes:
                file.createVariable(code, np.dtype(code), ("time", "user"))[:] = draw((5, 21), code)
        expect_netcdf(name)


def netcdf4_only(group: Any) -> None:
    group.createDimension("tone", None)
    axes = "time", "antenna", "tone"
    options = {"zlib": True, "shuffle": True, "fletcher32": True, "endian": "big", "chunksizes": (2, 2, 2)}
    group.createVariable("filtered", ">f4", axes, **options)[:] = draw(SHAPE, "f4")
    group.createVariable("behind", "f8", axes)[:2, :, :1] = draw((2, 5, 1), "f8")
    pair = group.createCompoundType(np.dtype([("r", "f8"), ("i", "f8")]), "complex")
    group.createVariable("H", pair, ("block", "antenna", "user"))[:] = draw(SHAPE).view(pair.dtype)


def through_xarray() -> None:
    axes = "block", "antenna", "user"
    gaps = draw(SHAPE, "f8")
    gaps[2, 3] = np.nan
    packing = {"dtype": "i2", "scale_factor": 2.0**-10, "add_offset": 0.5, "_FillValue": -9999}
    for engine, unlimited in itertools.product(("netcdf4", "h5netcdf", "scipy"), ((), ("block",))):
        name = f"xarray-{engine}{len(unlimited)}.nc"
        data = xarray.Dataset({"re": (axes, gaps), "im": (axes, gaps)}, {"antenna": np.arange(5.0)})
        options: dict[str, Any] = {"engine": engine, "unlimited_dims": unlimited, "encoding": {"im": packing}}
        if engine == "h5netcdf":
            data["H"] = axes, draw(SHAPE)
            options["invalid_netcdf"] = True
        data.to_netcdf(name, **options)
        with xarray.open_dataset(name, engine=engine) as back:
            for variable in back.variables:
                expect(name, str(variable), back[variable].values)


def text() -> None:
    forms = itertools.product(("", " ", "\t", "  "), ("+", ""), (" ", "\t", ",", ";"), (1, 3), ("{}", "({})"))
    for number, (gap, sign, delimiter, columns, cell) in enumerate(forms):
        if gap or sign:
            data = draw((4, columns))
            form = cell.format(f"%.17e{gap}%{sign}.17ej")
            np.savetxt(f"parts{number}.txt", data, fmt=[form] * columns, delimiter=delimiter)
            expect(f"parts{number}.txt", "", data)


os.chdir(sys.argv[1])
hdf5()
netcdf()
through_xarray()
text()
