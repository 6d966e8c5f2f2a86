"""The demo's database accounts. What each may do in Pipedeck follows from these grants alone."""

from collections.abc import Sequence

import datajoint as dj

ROLES = {
    "viewer": "reads everything",
    "curator": "enters, edits and deletes records",
    "operator": "populates tables and manages jobs",
    "admin": "does all of these, and sees every connection",
}


def password(user: str) -> str:
    return f"{user}-demo"


def _writes(table: str) -> dict[str, str]:
    """Who may change a table, by its tier's prefix. A part's name begins with its master's."""
    if table.startswith("~~"):
        return {"operator": "INSERT, UPDATE, DELETE"}
    if table.startswith("~"):
        return {}
    if table.startswith("_"):
        # A curator's delete cascades into the results.
        return {"operator": "INSERT, DELETE", "curator": "DELETE"}
    return {"curator": "INSERT, UPDATE, DELETE"}


def create(connection: dj.Connection, schemas: Sequence[str]) -> None:
    postgres = connection.adapter.backend == "postgresql"
    quote = connection.adapter.quote_identifier
    run = connection.query

    for user in ROLES:
        if not postgres:
            run(f"CREATE USER IF NOT EXISTS {quote(user)} IDENTIFIED BY '{password(user)}'")
        elif not run("SELECT 1 FROM pg_roles WHERE rolname = %s", args=(user,)).fetchone():
            run(f"CREATE ROLE {quote(user)} LOGIN PASSWORD '{password(user)}'")
    everyone = ", ".join(map(quote, ROLES))
    admin = quote("admin")
    run(f"GRANT {'pg_read_all_stats' if postgres else 'PROCESS ON *.*'} TO {admin}")

    for name in schemas:
        schema = quote(name)
        if postgres:
            run(f"GRANT USAGE ON SCHEMA {schema} TO {everyone}")
            run(f"GRANT SELECT ON ALL TABLES IN SCHEMA {schema} TO {everyone}")
            # DataJoint reads keys from information_schema, which hides them from mere readers.
            run(f"GRANT REFERENCES ON ALL TABLES IN SCHEMA {schema} TO {quote('operator')}")
            run(f"GRANT ALL ON SCHEMA {schema} TO {admin}")
            run(f"GRANT ALL ON ALL TABLES IN SCHEMA {schema} TO {admin}")
        else:
            run(f"GRANT SELECT ON {schema}.* TO {everyone}")
            run(f"GRANT ALL ON {schema}.* TO {admin}")
        tables = run("SELECT table_name FROM information_schema.tables WHERE table_schema = %s", args=(name,))
        for (table,) in tables.fetchall():
            for user, privileges in _writes(table).items():
                run(f"GRANT {privileges} ON {schema}.{quote(table)} TO {quote(user)}")
