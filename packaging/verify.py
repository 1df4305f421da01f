"""Tries each way of getting Brote, from outside the checkout: the executable, a wheel, and a git URL."""

import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtGui import QImage

ROOT = Path(__file__).resolve().parent.parent
SCRIPTS, SUFFIX = ("Scripts", ".exe") if os.name == "nt" else ("bin", "")
INFECTIOUS_COLOR = (0xD5, 0x5E, 0x00)


def run(*command: str | Path, folder: Path) -> str:
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, encoding="utf-8", timeout=600).stdout


def require(condition: bool, fault: str) -> None:
    if not condition:
        sys.exit(f"FAILED: {fault}")


def curve_pixels(picture: Path) -> int:
    image = QImage(str(picture))
    colors = (image.pixelColor(x, y) for x in range(450, image.width()) for y in range(200, image.height(), 2))
    return sum(
        all(
            abs(part - wanted) < 40
            for part, wanted in zip((c.red(), c.green(), c.blue()), INFECTIOUS_COLOR, strict=True)
        )
        for c in colors
    )


def try_brote(brote: Path, folder: Path) -> None:
    require(len(run(brote, "run", "sir_delays", "--days", "30", folder=folder).splitlines()) == 32, "brote run")
    require("Resuelve" in run(brote, "run", "--lang", "es", "--help", folder=folder), "Spanish")
    (folder / "casos.csv").write_bytes("día;casos\n30/01/2020;1,5\n31/01/2020;2\n".encode("cp1252"))
    require("2020-01-30,1.5" in run(brote, "data", "casos.csv", folder=folder), "brote data")
    run(brote, "screenshot", "window.png", "--preset", "tabasco", folder=folder)
    require(curve_pixels(folder / "window.png") > 300, "the screenshot shows no curve")
    (folder / "window.png").unlink()


def installed(requirement: str, folder: Path) -> Path:
    """In an environment of its own, which borrows this one's dependencies to save downloading them again."""
    venv.create(folder, with_pip=True)
    python = folder / SCRIPTS / f"python{SUFFIX}"
    packages = run(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))", folder=folder).strip()
    (Path(packages) / "borrowed.pth").write_text(sysconfig.get_path("purelib"), encoding="utf-8")
    run(python, "-m", "pip", "install", "--quiet", requirement, folder=folder)
    return python.with_stem("brote")


def main() -> None:
    executable = ROOT / "dist" / f"brote{SUFFIX}"
    require(executable.exists(), "there is no executable. Run: python packaging/dev.py build")
    with TemporaryDirectory() as name:
        folder = Path(name)
        try_brote(executable, folder)
        print(f"The executable works ({executable.stat().st_size / 1e6:.0f} MB).", flush=True)
        run(sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT, folder=folder)
        try_brote(installed(str(next(folder.glob("*.whl"))), folder / "from-wheel"), folder)
        print("The wheel works.", flush=True)
        try_brote(installed(f"git+{ROOT.as_uri()}", folder / "from-git"), folder)
        print("The install from git works.", flush=True)


if __name__ == "__main__":
    main()
