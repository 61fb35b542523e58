"""The folder that holds everything an installation writes."""

import os
import secrets
import tempfile
from pathlib import Path

import platformdirs


def folder() -> Path:
    chosen = os.environ.get("PORISM_DATA") or platformdirs.user_data_dir("porism", False)
    path = Path(chosen).expanduser().resolve()
    path.mkdir(mode=0o700, parents=True, exist_ok=True)
    return path


def secret_key(data: Path) -> str:
    """The key that signs sessions, made on first use and readable by its owner alone."""
    path = data / "secret-key"
    if not path.exists() or not path.read_text().strip():
        with tempfile.NamedTemporaryFile("w", dir=data, delete=False) as draft:
            draft.write(secrets.token_urlsafe(50))
        os.replace(draft.name, path)
    return path.read_text().strip()
