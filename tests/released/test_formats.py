import shutil

import pytest

import geometry_core as core
from tests.geometry_core.helpers import last
from tests.released import FOLDERS, SECRET
from tests.released.opening import assert_opens_whole, holds, rows_of
from tests.server import Server, porism, with_library

each_release = pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
PROOFS = [path for folder in FOLDERS for path in sorted(folder.glob("*.proof"))]


@pytest.mark.parametrize("path", PROOFS, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_stored_proof_is_still_complete(path):
    problem = core.read_problem(path.read_bytes())
    assert last(problem, *problem.lines).complete


@each_release
def test_a_stored_database_opens_whole(folder, tmp_path):
    shutil.copy(folder / "porism.sqlite3", tmp_path)
    (tmp_path / "secret-key").write_text(SECRET)
    # None of its exercises need still be in the library.
    server = Server(tmp_path, with_library(tmp_path / "none"))
    try:
        assert_opens_whole(folder, server)
    finally:
        server.stop()


@each_release
def test_a_stored_backup_is_restored_with_every_value(folder, tmp_path):
    """A migration that moves a column must say here where it went."""
    assert porism("restore", folder / "school.backup", data=tmp_path).returncode == 0
    before = rows_of(folder / "porism.sqlite3")
    assert sum(map(bool, before.values())) >= 18
    assert holds(rows_of(tmp_path / "porism.sqlite3"), before)
    assert (tmp_path / "secret-key").read_text() == SECRET
