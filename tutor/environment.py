"""Reads an installation's settings from environment variables, and keeps its secret key.

`tutor.settings` calls this, so it cannot use Django's database connections. psycopg belongs to the
extra "scale", and is imported only when DATABASE_URL is set.
"""

import importlib.util
import os
import secrets
import tempfile
from pathlib import Path
from urllib.parse import urlsplit

import platformdirs

SECRET_FILE = "secret-key"
_DATABASE_FILE = "porism.sqlite3"
_SECRET_TABLE = "porism_secret"
_CONNECT_TIMEOUT_SECONDS = 5


class Misconfigured(Exception):
    """A variable has a bad value. The message names the variable, and never holds a password."""


def data_folder() -> Path:
    """The folder of PORISM_DATA, or else the user's own. It is made if it is missing."""
    chosen = os.environ.get("PORISM_DATA") or platformdirs.user_data_dir("porism", appauthor=False)
    path = Path(chosen).expanduser().resolve()
    path.mkdir(mode=0o700, parents=True, exist_ok=True)
    return path


def public_address() -> str:
    """PORISM_URL as an origin, such as "https://maths.example.org". Empty if it is not set."""
    url = _read_url("PORISM_URL", ("https", "http"))
    if not url:
        return ""
    _require_readable_host("PORISM_URL", url)
    parts = urlsplit(url)
    if not parts.hostname or parts.path.strip("/") or parts.query or parts.username:
        raise Misconfigured("PORISM_URL must name a host alone, as https://maths.example.org does")
    default_port = ":443" if parts.scheme == "https" else ":80"
    return f"{parts.scheme}://{parts.netloc.lower().removesuffix(default_port)}"


def redis_address() -> str:
    """REDIS_URL. Empty if it is not set."""
    url = _read_url("REDIS_URL", ("redis", "rediss"))
    if url:
        _require_readable_host("REDIS_URL", url)
        _require_module("REDIS_URL", "channels_redis")
    return url


def _postgres_address() -> str:
    """DATABASE_URL. Its host is left to libpq, which reads more forms than `urlsplit` does."""
    url = _read_url("DATABASE_URL", ("postgresql", "postgres"))
    if url:
        _require_module("DATABASE_URL", "psycopg")
    return url


def _read_url(variable: str, schemes: tuple[str, ...]) -> str:
    url = os.environ.get(variable, "").strip()
    if url and url.partition("://")[0] not in schemes:
        raise Misconfigured(f"{variable} must begin with {schemes[0]}://")
    return url


def _require_readable_host(variable: str, url: str) -> None:
    try:
        _ = urlsplit(url).port  # The port is parsed only when it is asked for.
    except ValueError:
        raise Misconfigured(f"{variable} has a host or a port that cannot be read") from None


def _require_module(variable: str, module: str) -> None:
    if importlib.util.find_spec(module) is None:
        raise Misconfigured(f"{variable} needs the extra “scale”: pip install '.[scale]'")


def database(folder: Path) -> dict[str, object]:
    """The entry for Django's DATABASES: PostgreSQL at DATABASE_URL, or SQLite in the folder."""
    if not _postgres_address():
        return _sqlite_database(folder / _DATABASE_FILE)
    parameters = _postgres_parameters()
    return {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": parameters.pop("dbname"),
        "OPTIONS": {
            **parameters,
            "pool": {"min_size": 2, "max_size": 20, "timeout": 5},
            # The server then keeps the plan of each query that a connection repeats. Planning the
            # joins of a line's queries takes longer than running them.
            "server_side_binding": True,
            "prepare_threshold": 1,
        },
    }


def _sqlite_database(path: Path) -> dict[str, object]:
    # With FULL, a line that was acknowledged survives a power cut.
    pragmas = ("journal_mode=WAL", "synchronous=FULL", "secure_delete=ON")
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": path,
        "CONN_MAX_AGE": None,
        "OPTIONS": {
            "transaction_mode": "IMMEDIATE",
            "timeout": 20,
            "init_command": "; ".join(f"PRAGMA {pragma}" for pragma in pragmas),
        },
    }


def _postgres_parameters() -> dict[str, str]:
    """DATABASE_URL as libpq's connection parameters."""
    import psycopg

    try:
        parameters = psycopg.conninfo.conninfo_to_dict(_postgres_address())
    except psycopg.Error:
        parameters = {}
    if "dbname" not in parameters:
        raise Misconfigured("DATABASE_URL must be like postgresql://USER:PASSWORD@HOST/DATABASE")
    parameters.setdefault("connect_timeout", _CONNECT_TIMEOUT_SECONDS)
    return {name: str(value) for name, value in parameters.items()}


def secret_key(folder: Path, replacement: str = "") -> str:
    """The key that signs sessions: PORISM_SECRET_KEY, or else the stored one.

    A key is made on first use, and stored where every process finds it: in PostgreSQL if that is
    in use, and otherwise in the folder. A `replacement` overwrites the stored key.
    """
    if configured := os.environ.get("PORISM_SECRET_KEY"):
        return configured
    new_key = replacement or secrets.token_urlsafe(50)
    if _postgres_address():
        return _key_in_postgres(new_key, overwrite=bool(replacement))
    return _key_in_file(folder / SECRET_FILE, new_key, overwrite=bool(replacement))


def _key_in_file(path: Path, new_key: str, overwrite: bool) -> str:
    if overwrite or not path.exists() or not path.read_text().strip():
        # Renaming a finished file means that no reader ever sees half a key.
        with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as temporary:
            temporary.write(new_key)
            temporary.flush()
            os.fsync(temporary.fileno())
        os.replace(temporary.name, path)
    return path.read_text().strip()


def _key_in_postgres(new_key: str, overwrite: bool) -> str:
    import psycopg

    try:
        with psycopg.connect(psycopg.conninfo.make_conninfo(**_postgres_parameters())) as link:
            # Servers that start together must not each store a key of their own.
            link.execute("SELECT pg_advisory_xact_lock(0)")
            link.execute(f"CREATE TABLE IF NOT EXISTS {_SECRET_TABLE} (secret text NOT NULL)")
            if overwrite:
                link.execute(f"DELETE FROM {_SECRET_TABLE}")
            if row := link.execute(f"SELECT secret FROM {_SECRET_TABLE}").fetchone():
                return str(row[0])
            link.execute(f"INSERT INTO {_SECRET_TABLE} VALUES (%s)", [new_key])
            return new_key
    except psycopg.Error as error:
        reason = str(error).partition("\n")[0].rstrip(".")
        raise Misconfigured(f"cannot use the database at DATABASE_URL: {reason}") from None
