"""What an installation is told by its environment, and what it keeps outside its tables."""

import importlib.util
import os
import secrets
import tempfile
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import platformdirs

SECRET_FILE = "secret-key"
_DATABASE_FILE = "porism.sqlite3"
_SECRET_TABLE = "porism_secret"


class Misconfigured(Exception):
    """The message names the variable to mend. It never holds a password."""


def data_folder() -> Path:
    chosen = os.environ.get("PORISM_DATA") or platformdirs.user_data_dir("porism", False)
    path = Path(chosen).expanduser().resolve()
    path.mkdir(mode=0o700, parents=True, exist_ok=True)
    return path


def public_address() -> str:
    """Such as "https://maths.example.org", or nothing."""
    if not (address := _address("PORISM_URL", ("https", "http"))):
        return ""
    parts = urlsplit(address)
    if not parts.hostname or parts.path.strip("/") or parts.query or parts.username:
        raise Misconfigured("PORISM_URL must name a host alone, as https://maths.example.org does")
    usual_port = ":443" if parts.scheme == "https" else ":80"
    return f"{parts.scheme}://{parts.netloc.lower().removesuffix(usual_port)}"


def redis_address() -> str:
    return _address("REDIS_URL", ("redis", "rediss"), needs="channels_redis")


def _postgres_address() -> str:
    return _address("DATABASE_URL", ("postgresql", "postgres"), needs="psycopg")


def _address(variable: str, schemes: tuple[str, ...], needs: str = "") -> str:
    if not (address := os.environ.get(variable, "").strip()):
        return ""
    if address.partition("://")[0] not in schemes:
        raise Misconfigured(f"{variable} must begin with {schemes[0]}://")
    try:
        _ = needs == "psycopg" or urlsplit(address).port  # libpq reads more forms, by itself
    except ValueError:
        raise Misconfigured(f"{variable} has a host or a port that cannot be read") from None
    if needs and importlib.util.find_spec(needs) is None:
        raise Misconfigured(f"{variable} needs the extra “scale”: pip install '.[scale]'")
    return address


def database(folder: Path) -> dict[str, Any]:
    """As Django's settings have it."""
    if not _postgres_address():
        return sqlite(folder / _DATABASE_FILE)
    options = _postgres_options()
    return {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": options.pop("dbname"),
        "CONN_HEALTH_CHECKS": True,  # The pool then replaces connections that a restart has ended.
        "OPTIONS": {
            **options,
            "pool": {"min_size": 2, "max_size": 20, "timeout": 5},
        },
    }


def sqlite(path: Path) -> dict[str, Any]:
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


def _postgres_options() -> dict[str, Any]:
    import psycopg

    try:
        options = psycopg.conninfo.conninfo_to_dict(_postgres_address())
    except psycopg.Error:
        options = {}
    if "dbname" not in options:
        raise Misconfigured("DATABASE_URL must be like postgresql://USER:PASSWORD@HOST/DATABASE")
    return {"connect_timeout": 5, **options}


def secret_key(folder: Path, replacement: str = "") -> str:
    """The key that signs sessions. It is made on first use, where every process finds it."""
    if given := os.environ.get("PORISM_SECRET_KEY"):
        return given
    fresh = replacement or secrets.token_urlsafe(50)
    if _postgres_address():
        return _shared_key(fresh, bool(replacement))
    path = folder / SECRET_FILE
    if replacement or not path.exists() or not path.read_text().strip():
        with tempfile.NamedTemporaryFile("w", dir=folder, delete=False) as draft:
            draft.write(fresh)
            draft.flush()
            os.fsync(draft.fileno())
        os.replace(draft.name, path)
    return path.read_text().strip()


def _shared_key(fresh: str, replaces: bool) -> str:
    import psycopg

    try:
        with psycopg.connect(**_postgres_options()) as link:
            link.execute("SELECT pg_advisory_xact_lock(0)")
            link.execute(f"CREATE TABLE IF NOT EXISTS {_SECRET_TABLE} (secret text NOT NULL)")
            if replaces:
                link.execute(f"DELETE FROM {_SECRET_TABLE}")
            if row := link.execute(f"SELECT secret FROM {_SECRET_TABLE}").fetchone():
                return str(row[0])
            link.execute(f"INSERT INTO {_SECRET_TABLE} VALUES (%s)", [fresh])
            return fresh
    except psycopg.Error as error:
        cause = str(error).partition("\n")[0].rstrip(".")
        raise Misconfigured(f"cannot use the database at DATABASE_URL: {cause}") from None
