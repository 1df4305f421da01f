"""Where the bundled files are: beside `core` in a checkout, a wheel and the executable alike."""

from pathlib import Path

RESOURCES = Path(__file__).resolve().parent.parent / "resources"
NOTICES = RESOURCES / "third-party-notices.txt"  # written as the executable is built
