"""Tries each way of getting Brote, from outside the checkout: the executable, a wheel, and a git URL."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

from contents import own_modules

ROOT = Path(__file__).resolve().parent.parent
SCRIPTS, SUFFIX = ("Scripts", ".exe") if os.name == "nt" else ("bin", "")
PROGRAMS = {"win32": ["brote.com", "brote.exe"], "darwin": ["Brote.app/Contents/MacOS/brote"]}.get(
    sys.platform, ["brote"]
)
MOST_LINUX_BYTES = 110_000_000


def run(*command: str | Path, folder: Path) -> str:
    done = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, encoding="utf-8", timeout=1800)
    require(not done.returncode, f"{' '.join(map(str, command))}\n{done.stdout}")
    return done.stdout


def require(condition: bool, fault: str) -> None:
    if not condition:
        sys.exit(f"FAILED: {fault}")


def self_test(brote: Path, *options: str | Path, folder: Path) -> int:
    """Gives the number of checks."""
    checks = run(brote, "self-test", *options, folder=folder).count("✓")
    require(checks > 0, f"{brote} printed no result")
    return checks


def modules_to_import() -> list[str]:
    """All of Brote's own, and what the tests have seen it import late; see tests/import_record.py."""
    records = (path.read_text(encoding="utf-8") for path in (ROOT / "build" / "imported").glob("*.txt"))
    return sorted({*own_modules(ROOT), *(name for record in records for name in record.split())})


def try_executables(folder: Path) -> None:
    require((ROOT / "dist" / PROGRAMS[0]).exists(), "there is no executable. Run: python packaging/dev.py build")
    home, listing, modules = folder / "Mis programas de epidemiología", folder / "modules.txt", modules_to_import()
    shutil.copytree(ROOT / "dist", home, symlinks=True)
    listing.write_text("\n".join(modules), encoding="utf-8")
    home.chmod(0o555)
    for name in PROGRAMS:
        checks, size = self_test(home / name, "--imports", listing, folder=home), (home / name).stat().st_size
        print(f"{name} ({size / 1e6:.1f} MB) passes {checks} checks, and imports {len(modules)} modules.", flush=True)
        require(sys.platform != "linux" or size <= MOST_LINUX_BYTES, "it is over 110 MB. See packaging/contents.py")
    home.chmod(0o755)


def installed(requirement: str, folder: Path) -> Path:
    """In an environment of its own, which borrows this one's dependencies to save downloading them again."""
    venv.create(folder, with_pip=True)
    python = folder / SCRIPTS / f"python{SUFFIX}"
    packages = run(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))", folder=folder).strip()
    (Path(packages) / "borrowed.pth").write_text(sysconfig.get_path("purelib"), encoding="utf-8")
    run(python, "-m", "pip", "install", "--quiet", requirement, folder=folder)
    return python.with_stem("brote")


def main() -> None:
    with TemporaryDirectory() as name:
        folder = Path(name)
        try_executables(folder)
        run(sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT, folder=folder)
        from_wheel = installed(str(next(folder.glob("*.whl"))), folder / "from-wheel")
        print(f"The wheel passes {self_test(from_wheel, folder=folder)} checks.", flush=True)
        from_git = installed(f"git+{ROOT.as_uri()}", folder / "from-git")
        require(len(run(from_git, "run", "sir_delays", "--days", "30", folder=folder).splitlines()) == 32, "brote run")
        print("The install from git works.", flush=True)


if __name__ == "__main__":
    main()
