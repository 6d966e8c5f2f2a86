"""Declares and fills the demo pipeline: `python -m demo.seed`.

DJ_HOST, DJ_PORT, DJ_BACKEND, DJ_USER and DJ_PASS name a scratch server and its administrator.
PIPEDECK_DEMO_DIR receives the raw files, the store, `datajoint.json` and, last, `demo.json`.
"""

import json
import logging
import os
import sys
import warnings
from pathlib import Path

# Seeding writes datajoint.json, and the demo is tested on MariaDB.
warnings.filterwarnings("ignore", "No datajoint.json found|MariaDB is not officially supported")

import datajoint as dj  # noqa: E402

from . import accounts, support  # noqa: E402

SCHEMAS = ("lab", "colony", "behavior", "ephys", "opto")
SETTINGS = ("DJ_HOST", "DJ_PORT", "DJ_BACKEND", "DJ_USER", "DJ_PASS", "PIPEDECK_DEMO_DIR")


def _say(line: str) -> None:
    print(line, flush=True)


def _write_json(path: Path, value: object) -> None:
    draft = path.with_suffix(".tmp")
    draft.write_text(json.dumps(value, indent=2) + "\n")
    draft.replace(path)


def _configure(folder: Path) -> None:
    stores: dict[str, object] = {"default": "results", "filepath_default": "raw"}
    for name in ("raw", "results"):
        (folder / name).mkdir(parents=True, exist_ok=True)
        stores[name] = {"protocol": "file", "location": str(folder / name)}
    dj.config["stores"] = stores
    database = {name: dj.config[f"database.{name}"] for name in ("backend", "host", "port")}
    _write_json(folder / "datajoint.json", {"database": database, "stores": stores})


def main() -> None:
    # Left to its defaults, DataJoint would find whatever server runs on this machine.
    if missing := [name for name in SETTINGS if name not in os.environ]:
        sys.exit(f"Set {', '.join(missing)} to seed the demo.")
    folder = Path(os.environ["PIPEDECK_DEMO_DIR"]).resolve()
    # The keys that fail are meant to, and their errors are kept in the job tables.
    logging.getLogger("datajoint").setLevel(logging.CRITICAL)
    support.seconds_per_key = 0

    taken = sorted(set(SCHEMAS) & set(dj.list_schemas()))
    if taken and not (folder / "datajoint.json").exists():
        sys.exit(f"The demo needs an empty server, and this one has {', '.join(taken)}.")
    _configure(folder)

    _say("Declaring the tables")
    # Importing a pipeline's modules is what declares it.
    from . import records, results

    _say("Entering synthetic mice, sessions and recordings")
    records.enter_lab()
    records.enter_experiments(records.enter_colony(), folder / "raw")
    for line in results.populate():
        _say(line)

    _say("Creating the accounts")
    accounts.create(dj.conn(), SCHEMAS)
    _write_json(
        folder / "demo.json",
        {
            "accounts": [
                {"user": user, "password": accounts.password(user), "role": role}
                for user, role in accounts.ROLES.items()
            ],
            "modules": [f"demo.{schema}" for schema in SCHEMAS],
        },
    )


if __name__ == "__main__":
    main()
