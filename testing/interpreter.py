"""Runs a test's snippets in one living interpreter: requests on descriptor 3, answers on 4."""

import datetime
import decimal
import json
import math
import os
import sys
import textwrap
import traceback
import types
import uuid
import warnings
from collections.abc import Mapping
from pathlib import PurePath


def plain(value: object) -> object:
    """The value as JSON can hold it exactly. What it cannot becomes text, as in the HTTP API."""
    if isinstance(value, np.ndarray | np.void) and value.dtype.names and value.ndim == 0:
        return {name: plain(value[name]) for name in value.dtype.names}
    if isinstance(value, np.ndarray) and value.ndim > 0:
        return [plain(item) for item in value]
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.item())
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set | frozenset):
        return [plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return json.dumps(value)
    if isinstance(value, int) and abs(value) >= 2**53:
        return str(value)
    if isinstance(value, bytes | memoryview):
        return value.hex()
    if isinstance(
        value, datetime.date | datetime.time | datetime.timedelta | decimal.Decimal | uuid.UUID | PurePath
    ):
        return str(value)
    return value


warnings.filterwarnings("ignore")

import datajoint as dj  # noqa: E402
import numpy as np  # noqa: E402

dj.config["safemode"] = False
sys.path.insert(0, os.getcwd())
scope = sys.modules["snippets"] = types.ModuleType("snippets")
names = vars(scope)
names.update(dj=dj, np=np)

with os.fdopen(3, encoding="utf-8") as requests, os.fdopen(4, "w") as answers:
    for line in requests:
        request = json.loads(line)
        names.pop("result", None)
        names.update(request["variables"])
        try:
            exec(compile(textwrap.dedent(request["code"]), "<snippet>", "exec"), names)
            answer = json.dumps({"result": plain(names.get("result"))})
        except (Exception, SystemExit):
            answer = json.dumps({"error": traceback.format_exc()})
        print(answer, file=answers, flush=True)
