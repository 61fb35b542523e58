"""The `porism` command on files, and its messages when it cannot serve."""

import json
import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest

import geometry_core as core
from tests.tutor.samples import BASE_ANGLES, IMPOSSIBLE, PROOF, THIRD_ANGLE, WRONG_ORDER, with_proof
from tutor.cli import main

MANAGE = Path(__file__).parents[2] / "manage.py"
PORISM = Path(sys.executable).with_name("porism")


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8"):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.proof"
        path.write_bytes(text.encode(encoding))
        return str(path)

    return write


@pytest.fixture
def porism(capsys):
    def run(*arguments):
        status = main([*arguments, "--json"])
        return status, [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    return run


def process(*command, data, **environment):
    environment = {**os.environ, "PORISM_DATA": str(data), **environment}
    environment.pop("DJANGO_SETTINGS_MODULE", None)
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_check_finds_a_whole_proof_complete(porism, file, encoding):
    status, (report,) = porism("check", file(with_proof(BASE_ANGLES, PROOF), encoding))
    assert (status, report["complete"]) == (0, True)
    assert [line["verdict"] for line in report["lines"]] == ["ok"] * 4


def test_check_exits_1_if_any_proof_is_incomplete(porism, file):
    files = [file(with_proof(BASE_ANGLES, lines)) for lines in ([PROOF[0], WRONG_ORDER], PROOF)]
    status, reports = porism("check", *files)
    assert (status, [report["file"] for report in reports]) == (1, files)
    assert reports[0]["lines"][1]["verdict"] == "false"


@pytest.mark.parametrize("command", ["check", "hint", "prove"])
def test_bad_files_get_errors_and_the_rest_are_still_handled(porism, file, tmp_path, command):
    bad = [str(tmp_path / "missing"), str(tmp_path), file(""), file("\0\1\2"), file(IMPOSSIBLE)]
    bad.append(file(THIRD_ANGLE + "#" * 5_000_000))
    status, reports = porism(command, *bad, file(THIRD_ANGLE))
    assert status == 2
    assert [set(report) for report in reports[:-1]] == [{"file", "error"}] * len(bad)
    assert not any("fault in Porism" in report["error"] for report in reports[:-1])
    assert "error" not in reports[-1]


def test_a_fault_in_the_core_is_an_error_and_no_traceback(porism, file, monkeypatch):
    monkeypatch.delenv("PORISM_DEBUG", raising=False)
    monkeypatch.setattr(core, "hint", lambda *_: 1 / 0)
    status, (report,) = porism("hint", file(THIRD_ANGLE))
    assert status == 2
    assert "ZeroDivisionError" in report["error"]


def test_a_hints_line_is_accepted_and_finished_work_gets_none(porism, file):
    status, (first, last) = porism("hint", file(BASE_ANGLES), file(with_proof(BASE_ANGLES, PROOF)))
    assert (status, last["line"]) == (0, None)
    _, (report,) = porism("check", file(with_proof(BASE_ANGLES, [first["line"]])))
    assert report["lines"][0]["verdict"] == "ok"


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_prove_answers_in_order_with_proofs_that_check(porism, file, jobs):
    untrue = BASE_ANGLES.replace("Prove: ∠ABC = ∠ACB", "Prove: AB = BC")
    status, reports = porism("prove", file(BASE_ANGLES), file(untrue), "--jobs", jobs)
    assert (status, [report["status"] for report in reports]) == (1, ["proved", "false"])
    status, (checked,) = porism("check", file(reports[0]["text"]))
    assert (status, len(checked["lines"])) == (0, reports[0]["steps"])


def test_no_aux_draws_no_point(porism, file):
    _, (report,) = porism("prove", "--no-aux", file(BASE_ANGLES))
    assert report["auxiliary"] == []
    assert "Let" not in report["text"]


def test_people_are_shown_the_place_of_a_mistake(file, capsys):
    assert main(["check", file(with_proof(BASE_ANGLES, ["AB = AC by magic"]))]) == 1
    _, line, carets, *_ = capsys.readouterr().out.splitlines()
    assert line[carets.index("^") : carets.rindex("^") + 1] == "magic"


def test_what_prove_prints_for_people_is_a_proof_file(file, capsys):
    assert main(["prove", file(THIRD_ANGLE)]) == 0
    assert main(["check", file(capsys.readouterr().out)]) == 0


@pytest.mark.parametrize(
    "arguments",
    ["check", "prove x --jobs 0", "prove x --timeout nan", "serve --port 70000", "hint x --no-aux"],
)
def test_bad_options_are_refused(arguments, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(arguments.split())
    assert "error:" in capsys.readouterr().err


def test_files_need_no_django_no_data_and_no_unicode_terminal(file, tmp_path):
    path, data = file(with_proof(BASE_ANGLES, PROOF)), tmp_path / "data"
    plain = {"PYTHONPROFILEIMPORTTIME": "1", "PYTHONIOENCODING": "ascii"}
    done = process(PORISM, "check", path, data=data, **plain)
    assert done.returncode == 0
    assert "django" not in done.stderr
    assert not data.exists()


@pytest.mark.parametrize(
    "command", [(PORISM, "check", "--tag", "models"), (sys.executable, MANAGE, "check")]
)
def test_porism_and_manage_py_both_reach_djangos_commands(command, tmp_path):
    assert "no issues" in process(*command, data=tmp_path).stdout
    assert (tmp_path / "secret-key").stat().st_mode & 0o077 == 0


def test_serve_explains_a_taken_port(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = process(PORISM, "serve", "--port", str(taken.getsockname()[1]), data=tmp_path)
    assert (done.returncode, "--port" in done.stderr) == (2, True)


def test_serve_explains_unusable_data(tmp_path):
    (tmp_path / "porism.sqlite3").write_text("This is not a database.")
    for data, advice in ((tmp_path / "porism.sqlite3", "PORISM_DATA"), (tmp_path, "database")):
        done = process(PORISM, "serve", "--port", "0", data=data)
        assert (done.returncode, advice in done.stderr) == (2, True)
        assert "Traceback" not in done.stderr


def test_prove_reports_on_each_problem_of_a_list(porism, file):
    given = "a b c = triangle a b c; m = midpoint m a b; n = midpoint n a c"
    listed = f"true\n{given} ? para m n b c\nfalse\n{given} ? perp m n b c\n"
    status, (proved, refuted) = porism("prove", file(listed))
    assert (status, proved["name"], proved["status"]) == (1, "true", "proved")
    assert (refuted["status"], set(refuted["counterexample"])) == ("false", set("ABCMN"))
    assert porism("check", file(proved["text"]))[1][0]["complete"]
