"""Works round two faults of DataJoint 2.3 by changing how it reads a column. Nothing stored changes.

- MariaDB reports `json` as `longtext`, so DataJoint does not serialize a `<blob@>` reference.
- DataJoint sends a `uuid` as 16 bytes, which PostgreSQL refuses. As plain text it works.
"""

import re
from collections.abc import Callable
from typing import Any

from datajoint.adapters.mysql import MySQLAdapter
from datajoint.adapters.postgres import PostgreSQLAdapter

Column = dict[str, Any]


def _store_reference_is_json(column: Column) -> None:
    if column["type"] == "longtext" and re.match(r":<\w+@\w*>:", column["comment"] or ""):
        column["type"] = "json"


def _uuid_is_text(column: Column) -> None:
    if column["type"] == "uuid":
        column["comment"] = (column["comment"] or "").removeprefix(":uuid:")


def _amend(adapter: Any, change: Callable[[Column], None]) -> None:
    parse = adapter.parse_column_info

    def parse_and_change(self: object, row: Column) -> Column:
        column: Column = parse(self, row)
        change(column)
        return column

    adapter.parse_column_info = parse_and_change


_amend(MySQLAdapter, _store_reference_is_json)
_amend(PostgreSQLAdapter, _uuid_is_text)
