"""Runs every benchmark, each in a process of its own."""

import subprocess
import sys
from pathlib import Path


def main():
    here = Path(__file__)
    files = [file for file in sorted(here.parent.glob("*.py")) if file != here and file.stem != "rival_solvers"]
    failed = []
    for name in (file.stem for file in files if "__main__" in file.read_text(encoding="utf-8")):
        print(f"\n== {name}", flush=True)
        if subprocess.call([sys.executable, "-m", f"tests.benchmarks.{name}"]):
            failed.append(name)
    sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)


if __name__ == "__main__":
    main()
