import ast
import os
import subprocess
import sys
from pathlib import Path

import pytest

from gui import about
from gui.self_test.checks import CheckFailed, require_near
from gui.self_test.command import try_checks
from gui.self_test.subcommands import SUBCOMMANDS
from gui.splash import end_splash
from main import COMMANDS

ROOT = Path(__file__).resolve().parents[2]


def test_the_self_test_has_a_check_for_every_subcommand():
    assert {*SUBCOMMANDS, "self-test"} == set(COMMANDS)


def test_a_wrong_number_fails_its_check_and_the_rest_still_run(capsys):
    assert try_checks([("wrong", lambda: require_near("1.001", 1)), ("right", lambda: require_near(1, 1))]) == [0, 1]
    assert "✗ wrong" in capsys.readouterr().out
    with pytest.raises(CheckFailed):
        require_near("nan", 1)


def test_no_text_file_is_left_to_the_systems_encoding():
    def lacks_encoding(call):
        name = getattr(call.func, "attr", "")
        modes = [one.value for one in call.args[:1] if isinstance(one, ast.Constant)]
        reads_text = name == "read_text" and not call.args
        writes_text = name == "write_text" and len(call.args) == 1
        opens_text = name == "open" and modes and "b" not in modes[0]
        return (reads_text or writes_text or opens_text) and "encoding" not in [word.arg for word in call.keywords]

    sources = {path: path.read_text("utf-8") for name in ("core", "gui") for path in (ROOT / name).rglob("*.py")}
    assert [
        f"{path}:{node.lineno}"
        for path, source in sources.items()
        if any(call in source for call in (".read_text(", ".write_text(", ".open("))
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Call) and lacks_encoding(node)
    ] == []


def test_the_splash_ends_by_its_marker(tmp_path, monkeypatch):
    (tmp_path / "splash-showing").touch()
    monkeypatch.setattr(sys, "_MEIPASS", str(tmp_path), raising=False)
    end_splash()
    end_splash()
    assert list(tmp_path.iterdir()) == []
    assert "splash-showing" in (ROOT / "packaging" / "splash.tcl").read_text("utf-8")


def test_about_leads_to_the_notices_as_plain_text(user, tmp_path, monkeypatch):
    monkeypatch.setattr(about, "NOTICES", tmp_path / "notices.txt")
    about.NOTICES.write_text("© <b>Someone</b>", encoding="utf-8")
    user.menu("About Brote")
    user.click(user.button("Third-party licences"))
    assert user.dialog().notices.isVisible()
    assert user.dialog().notices.toPlainText() == "© <b>Someone</b>"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have fonts")
def test_a_system_without_fonts_still_gets_letters(tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig/>", encoding="utf-8")
    code = "from gui.desktop import *; app = Application(); print(has_letters(), app.font().family())"
    variables = os.environ | {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf")}
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, env=variables, capture_output=True, text=True)
    assert done.stdout == "True DejaVu Sans\n"
