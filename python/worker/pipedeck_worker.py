"""Calls a pipeline's own code for Pipedeck, under DataJoint 0.12 to 0.14 or 2.x.

    python pipedeck_worker.py TASK    populates one table; events are written beside TASK, a JSON file
    python pipedeck_worker.py         reads a task from standard input, and answers on standard output

The task names the server; the account is in DJ_USER and DJ_PASS. This one file runs in the lab's environment,
so it needs nothing but DataJoint and Python 3.8.
"""

from __future__ import annotations

import contextlib
import ctypes
import functools
import importlib
import inspect
import json
import os
import platform
import re
import sys
import tempfile
import time
import traceback
from pathlib import Path
from typing import Any, Callable, Dict, Iterator

Json = Dict[str, Any]

KEYS_PER_CALL = 500
ATTEMPTS = 5
PR_SET_CHILD_SUBREAPER = 36


def explain(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}".replace(os.environ["DJ_PASS"] or "\0", "***")


def is_modern(dj: Any) -> bool:
    return int(dj.__version__.split(".")[0]) >= 2


def connect(server: Json) -> Any:
    """Opens the shared connection before any of the lab's code can open one elsewhere."""
    dj: Any = importlib.import_module("datajoint")
    if is_modern(dj) and server["backend"] == "postgresql":
        dj.config["database.backend"] = server["backend"]
        dj.config["database.name"] = server["database"]
    for name in ("host", "port"):
        dj.config[f"database.{name}"] = server[name]
    dj.config["database.user"] = os.environ["DJ_USER"]
    dj.config["database.password"] = os.environ["DJ_PASS"]

    use_tls: Any = {"prefer": None, "require": True, "off": False}[server["tls"]["mode"]]
    if server["tls"].get("ca"):
        # Kept open, so that the file lasts as long as DataJoint may reconnect.
        dj.pipedeck_ca = ca = tempfile.NamedTemporaryFile("w", buffering=1, suffix=".pem")  # noqa: SIM115
        ca.write(server["tls"]["ca"] + "\n")
        os.environ["PGSSLROOTCERT"] = ca.name
        use_tls = {"ca": ca.name} if server["backend"] == "mysql" else True
    try:
        dj.conn(use_tls=use_tls)
    except Exception as error:
        # With a current PyMySQL, legacy DataJoint no longer falls back from TLS by itself.
        if use_tls is not None or "SSL" not in str(error):
            raise
        dj.config["database.use_tls"] = False
        dj.conn(use_tls=False)
    return dj


def load_tables(dj: Any, task: Json) -> dict[tuple[str, str], Any]:
    """The imported and computed classes that the configured modules define, by schema and SQL name."""

    def address(connection: Any) -> list[str]:
        return [str(connection.conn_info[name]) for name in ("host", "port", "user")]

    ours = address(dj.conn())
    for name in task["modules"]:
        importlib.import_module(name)
    prefixes = tuple(f"{name}." for name in task["modules"])
    tables = {}

    def is_populated(item: Any) -> bool:
        return inspect.isclass(item) and issubclass(item, (dj.Imported, dj.Computed))

    for name, module in list(sys.modules.items()):
        for item in list(vars(module).values()) if f"{name}.".startswith(prefixes) else []:
            if not (is_populated(item) and item.database and f"{item.__module__}.".startswith(prefixes)):
                continue
            table = item()
            if address(table.connection) != ours:
                raise RuntimeError(f"{name} connects to another server, or as another account, by itself")
            tables[item.database, table.table_name] = table
    return tables


def job_table(dj: Any, table: Any) -> Any:
    """DataJoint declares it on first use."""
    return table.jobs if is_modern(dj) else table.connection.schemas[table.database].jobs


def forbid_writes(dj: Any) -> list[str]:
    """Importing a pipeline declares tables and fills lookups, which a look at progress must not do.

    Returns the list to which queries that read the lab's rows are added.
    """
    connection, reads = dj.conn(), []
    query = connection.query

    def guarded(text: str, *args: Any, **options: Any) -> Any:
        if re.match(r"\s*(CREATE|ALTER|DROP|COMMENT)\b", text, re.IGNORECASE):
            raise dj.errors.AccessError("Nothing is declared while Pipedeck only reads key sources.")
        if re.match(r"\s*(INSERT|REPLACE|UPDATE|DELETE)\b", text, re.IGNORECASE):
            return query("SELECT 1 LIMIT 0")
        if re.match(
            r"(?is)\s*SELECT\b(?!.*(information_schema|pg_catalog|pg_class|~lineage)).*\bFROM\b", text
        ):
            reads.append(text)
        return query(text, *args, **options)

    connection.query = guarded
    return reads


def describe(task: Json) -> Json:
    """Lists the tables, each with the SQL of its key source unless that is the default."""
    dj = connect(task["server"])
    reads = forbid_writes(dj)
    described = []
    for (schema, name), table in load_tables(dj, task).items():
        entry: Json = {"schema": schema, "name": name}
        described.append(entry)
        if all(
            inspect.getattr_static(type(table), member, None)
            is inspect.getattr_static(dj.Computed, member, None)
            for member in ("key_source", "_key_source")
        ):
            continue
        try:
            reads.clear()
            source: Any = table.key_source
            if isinstance(source, type):
                source = source()
            source = source.proj()
            # DataJoint doubles each percent sign for PyMySQL to undo.
            text = source.make_sql()
            entry["sql"] = text.replace("%%", "%") if task["server"]["backend"] == "mysql" else text
            entry.update(attributes=source.primary_key, volatile=bool(reads))
        except Exception as error:
            entry["problem"] = explain(error)
    return {"generation": "modern" if is_modern(dj) else "legacy", "tables": described}


def find_table(dj: Any, task: Json) -> Any:
    table = load_tables(dj, task).get((task["schema"], task["table"]))
    if table is None:
        raise LookupError(f"{task['schema']}.{task['table']} is not in {', '.join(task['modules'])}")
    return table


def declare_jobs(task: Json) -> Json:
    dj = connect(task["server"])
    job_table(dj, find_table(dj, task))
    return {}


def persist(work: Callable[[], Any], is_transient: Callable[[Exception], bool]) -> Any:
    """Workers that start together collide on the job table."""
    for attempt in range(1, ATTEMPTS):
        try:
            return work()
        except Exception as error:
            if not is_transient(error):
                raise
            time.sleep(0.1 * attempt)
    return work()


def is_deadlock(error: Exception) -> bool:
    return error.args[:1] == (1213,) or getattr(error, "pgcode", None) == "40P01"


def report_jobs(table: Any, jobs: Any, emit: Callable[..., None], cancelled: Path) -> None:
    """Follows each key through the job table's methods, which every version of DataJoint calls."""
    reserve, complete, fail = jobs.reserve, jobs.complete, jobs.error
    make_name = "_make_tuples" if hasattr(table, "_make_tuples") else "make"
    make, insert1 = getattr(table, make_name), table.insert1
    state: Json = {}

    def on_reserve(*args: Any, **options: Any) -> Any:
        state["key"] = None
        if state.get("connection") != table.connection.connection_id:
            state["connection"] = table.connection.connection_id
            emit("connected", host=platform.node(), pid=os.getpid(), connectionId=str(state["connection"]))
        return reserve(*args, **options)

    def on_make(key: Json, **options: Any) -> Any:
        text = ", ".join(f"{name}={value}" for name, value in key.items())
        state.update(key=dict(key), text=text, inserted=False, start=time.monotonic())
        return make(key, **options)

    def on_make_in_steps(key: Json, **options: Any) -> Iterator[Any]:
        yield from on_make(key, **options)

    def on_insert1(*args: Any, **options: Any) -> None:
        insert1(*args, **options)
        state["inserted"] = True

    def on_complete(*args: Any, **options: Any) -> None:
        # Without a call of make(), another worker had finished the key already.
        if state.get("key") is not None:
            # DataJoint counts a make() that inserts nothing as a success. Seeing insert1 saves a query.
            if state["inserted"] or state["key"] in table:
                emit("made")
                print(f"Made {state['text']} in {time.monotonic() - state['start']:.2f} s")
            else:
                emit("empty")
                print(f"No row was inserted for {state['text']}")
        complete(*args, **options)

    def on_error(*args: Any, **options: Any) -> None:
        # A cancelled key has not failed: Pipedeck frees its reservation once this process is gone.
        if not cancelled.exists():
            emit("failed")
            print(f"Failed {state.get('text')}\n{options.get('error_stack', '')}".rstrip())
            fail(*args, **options)

    jobs.reserve, jobs.complete, jobs.error = on_reserve, on_complete, on_error
    table.insert1 = on_insert1
    setattr(table, make_name, on_make_in_steps if inspect.isgeneratorfunction(make) else on_make)


def restrictions(task: Json, folder: Path) -> Iterator[list[Any]]:
    """The arguments for each call of populate()."""
    if not task["restricted"]:
        yield []
        return
    keys = json.loads((folder / "keys.json").read_text(encoding="utf-8"))
    for start in range(0, len(keys), KEYS_PER_CALL):
        yield [keys[start : start + KEYS_PER_CALL]]


def populate(task: Json, folder: Path, emit: Callable[..., None]) -> None:
    dj = connect(task["server"])
    table = find_table(dj, task)
    jobs = persist(lambda: job_table(dj, table), lambda _: True)
    report_jobs(table, jobs, emit, folder / "cancelled")

    def call(restriction: list[Any]) -> None:
        options: Json = {"order": "random" if task["workers"] > 1 else "original"}
        if is_modern(dj):
            # Up to 2.3.2, a restricted refresh deletes the old jobs of every key outside the restriction.
            jobs.refresh(*restriction, delay=-1, stale_timeout=0 if restriction else None)
            options = {"refresh": False}
        table.populate(*restriction, reserve_jobs=True, suppress_errors=True, **options)

    for restriction in restrictions(task, folder):
        persist(functools.partial(call, restriction), is_deadlock)


def run_step(task_file: Path) -> int:
    folder = task_file.parent
    # Processes that make() leaves behind stay our children, where a cancel finds them.
    with contextlib.suppress(OSError, AttributeError):
        ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    with open(
        folder / f"{os.environ['PIPEDECK_WORKER']}.events", "a", buffering=1, encoding="utf-8"
    ) as events:

        def emit(event: str, **details: Any) -> None:
            events.write(json.dumps({"event": event, **details}) + "\n")

        try:
            populate(json.loads(task_file.read_text(encoding="utf-8")), folder, emit)
        except BaseException as error:
            if not (folder / "cancelled").exists():
                traceback.print_exc()
                emit("stopped", reason=explain(error))
            return 1
        emit("finished")
    return 0


def answer() -> int:
    task = json.load(sys.stdin)
    # The lab's code may print, so the answer keeps standard output to itself.
    with os.fdopen(os.dup(1), "w") as output:
        os.dup2(2, 1)
        try:
            reply = {"describe": describe, "declare_jobs": declare_jobs}[task["action"]](task)
        except BaseException as error:
            reply = {"problem": explain(error)}
        json.dump(reply, output)
    return 0


if __name__ == "__main__":
    sys.path.insert(0, os.getcwd())
    sys.exit(run_step(Path(sys.argv[1])) if len(sys.argv) > 1 else answer())
