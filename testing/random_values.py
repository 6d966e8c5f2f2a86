"""Seeded random values for DataJoint to pack, and the plain JSON that each should decode to."""

import base64
import datetime
import decimal
import math
import random
import uuid
from typing import Any

import numpy as np
from datajoint.blob import MatCell, MatStruct

INTEGERS = [f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)]
TIME_UNITS = ["Y", "M", "W", "D", "h", "m", "s", "ms", "us", "ns", "ps", "fs", "as"]
DTYPES = [*INTEGERS, "bool", "float32", "float64", "complex64", "complex128", "datetime64"]


def text(rng: random.Random) -> str:
    return "".join(rng.choices('ab Z"\\\n/é漢😀\ufeff', k=rng.randrange(6)))


def number(rng: random.Random) -> float:
    return rng.choice([math.nan, math.inf, -math.inf, 0.0, 0.1, rng.gauss(0, 1e3), rng.gauss(0, 1e-9)])


def shape(rng: random.Random, smallest: int = 0) -> tuple[int, ...]:
    return tuple(rng.randint(smallest, 3) for _ in range(rng.randint(1, 3)))


def array(rng: random.Random, size: tuple[int, ...]) -> Any:
    dtype, count = rng.choice(DTYPES), math.prod(size)
    items: list[Any]
    if dtype in INTEGERS:
        low, high = np.iinfo(dtype).min, np.iinfo(dtype).max
        items = [rng.choice([low, high, rng.randint(low, high)]) for _ in range(count)]
    elif dtype == "datetime64":
        dtype += f"[{rng.choice(TIME_UNITS)}]"
        items = [rng.choice(["NaT", rng.randint(-1500, 1500), rng.randrange(10**9)]) for _ in range(count)]
    elif dtype.startswith("complex"):
        items = [complex(number(rng), number(rng)) for _ in range(count)]
    else:
        items = [number(rng) for _ in range(count)]
    return np.array(items, dtype=dtype).reshape(size)


def records(rng: random.Random) -> Any:
    size = shape(rng)
    columns = {f"field_{index}": array(rng, size) for index in range(rng.randint(1, 3))}
    table = np.empty(size, [(name, column.dtype) for name, column in columns.items()])
    for name, column in columns.items():
        table[name] = column
    return table


def filled(target: Any, rng: random.Random, depth: int) -> Any:
    for index in np.ndindex(target.shape):
        for name in target.dtype.names or [None]:
            (target if name is None else target[name])[index] = value(rng, depth - 1)
    return target


def value(rng: random.Random, depth: int = 3) -> Any:
    def some() -> list[Any]:
        return [value(rng, depth - 1) for _ in range(rng.randrange(4))]

    moment = datetime.datetime(1, 1, 1) + datetime.timedelta(seconds=rng.uniform(0, 3e11))
    leaves = [
        lambda: rng.choice([None, True, False, moment, moment.date(), moment.time(), datetime.time()]),
        lambda: rng.choice([1, -1]) * (2 ** rng.randrange(130) + rng.randint(-1, 1)),
        lambda: rng.choice([number(rng), complex(number(rng), number(rng))]),
        lambda: rng.choice([text(rng), rng.randbytes(rng.randrange(5))]),
        lambda: rng.choice([uuid.UUID(bytes=rng.randbytes(16)), decimal.Decimal(rng.randrange(999)) / 8]),
        lambda: array(rng, rng.choice([shape(rng), shape(rng), (), (20, 15)])),
        lambda: np.array([[text(rng), text(rng)], [text(rng), text(rng)]]),
        lambda: records(rng),
        lambda: {rng.randrange(99) for _ in range(3)},
    ]
    branches = [
        some,
        lambda: tuple(some()),
        lambda: {rng.choice([text(rng), index]): item for index, item in enumerate(some())},
        lambda: filled(np.empty((rng.randint(1, 2), 2), object), rng, depth).view(MatCell),
        lambda: filled(np.empty((1, rng.randint(1, 2)), [("a", object), ("b", object)]), rng, depth).view(
            MatStruct
        ),
    ]
    return rng.choice(branches if rng.random() < depth / 4 else leaves)()


def plain(item: Any, in_matlab: bool = False) -> Any:
    """Follows the table in docs/blobs.md."""
    if isinstance(item, np.ndarray):
        matlab = isinstance(item, MatCell | MatStruct)
        one_number = in_matlab and item.shape == (1, 1) and item.dtype.kind in "biufcM"
        single = item.ndim == 0 or one_number or (isinstance(item, MatStruct) and item.size == 1)
        bare = np.asarray(item)

        def element(index: tuple[int, ...]) -> Any:
            if len(index) < bare.ndim:
                return [element((*index, step)) for step in range(bare.shape[len(index)])]
            if bare.dtype.names:
                return {name: plain(bare[name][index], matlab) for name in bare.dtype.names}
            return plain(bare[index], matlab)

        return element((0,) * bare.ndim if single else ())
    if isinstance(item, np.generic):
        return str(item) if isinstance(item, np.datetime64) else plain(item.item())
    if isinstance(item, dict):
        return {str(key): plain(entry) for key, entry in item.items()}
    if isinstance(item, list | tuple | set):
        return [plain(entry) for entry in item]
    if isinstance(item, complex):
        return {"real": plain(item.real), "imaginary": plain(item.imag)}
    if isinstance(item, bytes):
        return {"base64": base64.b64encode(item).decode()}
    if isinstance(item, float):
        return {"nan": "NaN", "inf": "Infinity", "-inf": "-Infinity"}.get(str(item), item)
    if item is None or (isinstance(item, int) and abs(item) <= 2**53):
        return item
    return str(item)
