"""Sets up whatever is missing, then runs, tests, checks or builds Brote. Needs only Python 3.11 or later.

python packaging/dev.py run [ARGUMENTS]     open the window, or run a subcommand
python packaging/dev.py test [ARGUMENTS]    run the tests; arguments go to pytest
python packaging/dev.py lint                ruff, mypy and import-linter
python packaging/dev.py build               make the single executable in dist/
python packaging/dev.py verify              try that executable, a wheel and a git install outside the checkout
python packaging/dev.py bench NAME [...]    run tests/benchmarks/NAME.py
python packaging/dev.py system              only install the Debian packages that these need, as root
"""

import ctypes
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"

# What Qt's wheels load from the system, and the Debian package of each.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libbrotlidec.so.1": "libbrotli1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgssapi_krb5.so.2": "libgssapi-krb5-2",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libzstd.so.1": "libzstd1",
}
VIRTUAL_SCREEN = {"xvfb-run": "xvfb", "xauth": "xauth"}
TOOLS = {
    "build": {"objdump": "binutils"},
    "verify": {**VIRTUAL_SCREEN, "git": "git"},
    "bench": {**VIRTUAL_SCREEN, "xdotool": "xdotool"},
}


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def set_up_step(*command: str | Path, **variables: str) -> None:
    """Its output goes to standard error, which leaves standard output to Brote's own results."""
    if subprocess.call(command, stdout=sys.stderr, env=os.environ | variables):
        sys.exit(f"Set-up failed at: {' '.join(map(str, command))}\nFix what it reports above, and run this again.")


def can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing_packages(task: str) -> list[str]:
    from importlib.util import find_spec

    missing = [package for library, package in QT_LIBRARIES.items() if not can_load(library)]
    missing += [package for tool, package in TOOLS.get(task, {}).items() if not shutil.which(tool)]
    if not any(Path("/usr/share/fonts").rglob("*.ttf")):
        missing.append("fonts-dejavu-core")
    if not PYTHON.exists() and not find_spec("ensurepip"):
        missing.append(f"python3.{sys.version_info.minor}-venv")
    library = f"libpython3.{sys.version_info.minor}"  # PyInstaller's; Debian's own Python comes without it
    if task == "build" and sys.base_prefix == "/usr" and not can_load(f"{library}.so.1.0"):
        missing.append(library)
    if task == "build" and not can_load("libtk8.6.so"):  # the splash
        missing.append("libtk8.6")
    if task == "build" and sys.base_prefix == "/usr" and not find_spec("_tkinter"):
        missing.append("python3-tk")
    return missing


def install_system_packages(task: str) -> None:
    if sys.platform != "linux":
        return
    if not (missing := missing_packages(task)):
        return
    install = ["apt-get", "install", "-y", "--no-install-recommends", *missing]
    if not shutil.which("apt-get"):
        say(f"Brote may need your distribution's equivalents of these Debian packages: {' '.join(missing)}")
    elif os.geteuid() == 0:
        set_up_step("apt-get", "update", "-qq")
        set_up_step(*install, "-qq", DEBIAN_FRONTEND="noninteractive")
    else:
        command = f"sudo apt-get update && sudo {' '.join(install)}"
        sys.exit(f"Some system packages are missing. Run this, then try again:\n\n    {command}\n")


def install_python_packages(with_tools: bool) -> None:
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = project["dependencies"] + (project["optional-dependencies"]["dev"] if with_tools else [])
    fingerprint = hashlib.sha256(repr(wanted).encode() + CONSTRAINTS.read_bytes()).hexdigest()
    stamp = ENVIRONMENT / ("installed-dev" if with_tools else "installed")
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="ascii") == fingerprint:
        return
    say("Installing Brote's dependencies in .venv. The first time takes a few minutes.")
    if not PYTHON.exists() or not any(PYTHON.parent.glob("pip*")):
        set_up_step(sys.executable, "-m", "venv", "--clear", ENVIRONMENT)
    set_up_step(PYTHON, "-m", "pip", "install", "--quiet", "--constraint", CONSTRAINTS, *wanted)
    stamp.write_text(fingerprint, encoding="ascii")


def commands_for(task: str, arguments: list[str]) -> list[list[str | Path]]:
    screen = ["xvfb-run", "--auto-servernum", "-s", "-screen 0 1366x768x24"] if sys.platform == "linux" else []
    match task, arguments:
        case "run", _:
            return [[PYTHON, ROOT / "main.py", *arguments]]
        case "test", _:
            return [[PYTHON, "-m", "pytest", *(arguments or ["--numprocesses", "auto", "--maxprocesses", "4"])]]
        case "lint", []:
            return [
                [PYTHON, "-m", "ruff", "check", "."],
                [PYTHON, "-m", "ruff", "format", "--check", "."],
                [PYTHON, "-m", "mypy"],
                [PYTHON.with_stem("lint-imports"), "--no-cache"],
            ]
        case "build", []:
            return [[PYTHON, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", "packaging/brote.spec"]]
        case "verify", []:
            return [[*screen, PYTHON, "packaging/verify.py"]]
        case "bench", [name, *rest]:
            return [[*screen, PYTHON, "-m", f"tests.benchmarks.{name}", *rest]]
    sys.exit(__doc__)


def main() -> int:
    task, *arguments = sys.argv[1:] or [""]
    if task == "system":
        for needy in TOOLS:
            install_system_packages(needy)
        return 0
    commands = commands_for(task, arguments)
    install_system_packages(task)
    install_python_packages(with_tools=task != "run")
    for command in commands:
        # Brote itself stays in the caller's folder, where the files named in its arguments are.
        if status := subprocess.call(command, cwd=None if task == "run" else ROOT):
            return status
    return 0


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Brote needs Python 3.11 or later. Install it, and run this again with it.")
    sys.exit(main())
