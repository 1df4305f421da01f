"""Third-party licence notices, written from the files that are really bundled."""

import json
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from ziafont import Font

Notice = tuple[str, str]  # a title and its text

_TEXTS = Path(__file__).resolve().parent / "licences"  # for packages that name a licence but do not carry it
_LICENCE_FILE = re.compile(r"dist-info/(licenses/|.*(LICEN[SC]E|COPYING|NOTICE))", re.IGNORECASE)
_OPENING = """\
Brote includes the software below, each under its own licence. The full texts that several share come last.
Brote incluye el software siguiente, cada uno con su licencia. Los textos que varios comparten están al final."""
_QT = """\
Copyright (C) The Qt Company Ltd. and other contributors. Qt and Qt for Python are used unchanged, as shared
libraries, under LGPL-3.0, which adds to GPL-3.0. Their source is at https://download.qt.io/official_releases/.
To use other versions of them, install those and run or build Brote from its source.
The third-party code inside Qt is listed at https://doc.qt.io/qt-6/licenses-used-in-qt.html.
On Linux, Qt comes with ICU, Copyright (C) Unicode, Inc., under the licence text named ICU."""
_ADDED = {
    "pyside6_essentials": _QT,
    "shiboken6": _QT,
    "latex2mathml": "Its table of symbols is Copyright 2011 Günter Milde, under the LaTeX Project Public License 1.3:\n"
    "https://www.latex-project.org/lppl.txt",
}


def notices_for(entries: Iterable[tuple[str, str, str]], root: Path) -> str:
    sources = {Path(source).resolve() for _, source, kind in entries if kind != "SYMLINK" and source not in (None, "-")}
    notices = [_python()]
    for package in sorted(metadata.distributions(), key=lambda package: package.name.lower()):
        if own := sources & _files_of(package):
            notices.append(_of_package(package))
            sources -= own
            notices += map(_of_font, sorted(path for path in own if path.suffix == ".ttf"))
    if strays := sorted(path for path in sources if "site-packages" in path.parts):
        raise SystemExit(f"No installed package owns {strays[0]}, so its licence is unknown.")
    homes = (root, Path(sysconfig.get_path("stdlib")).resolve())
    notices += _of_system(sorted(path for path in sources if not any(map(path.is_relative_to, homes))))
    notices += _shared_texts("".join(text for _, text in notices))
    contents = "\n".join(f"  {title}" for title, _ in notices)
    return "\n\n".join([_OPENING, contents, *(f"{'=' * 79}\n{title}\n\n{text.strip()}\n" for title, text in notices)])


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _files_of(package: metadata.Distribution) -> set[Path]:
    home = Path(str(package.locate_file(""))).resolve()
    return {home / file for file in package.files or ()}


def _python() -> Notice:
    """On Windows its file also covers the libraries that come with Python."""
    folders = (sysconfig.get_path("stdlib"), sys.base_prefix)
    path = next(path for folder in folders if (path := Path(folder) / "LICENSE.txt").exists())
    return f"Python {platform.python_version()}", _read(path)


def _of_package(package: metadata.Distribution) -> Notice:
    files, facts = sorted(_files_of(package)), package.metadata.json
    texts = [_read(file) for file in files if _LICENCE_FILE.search(file.as_posix()) and "sboms" not in file.parts]
    if not texts:
        if not (licence := facts.get("license_expression") or facts.get("license")):
            raise SystemExit(f"{package.name} states no licence.")
        texts = [f"By {facts.get('author') or facts.get('author_email')}. Licence: {licence}."]
    texts += [_crates(file) for file in files if file.name.endswith(".cyclonedx.json")]
    texts.append(_ADDED.get(package.name.lower().replace("-", "_"), ""))
    return f"{package.name} {package.version}", "\n\n".join(dict.fromkeys(texts))


def _crates(bill: Path) -> str:
    lines = (
        f"  {crate['name']} {crate['version']} ({crate.get('author', 'its authors')}): "
        + ", ".join(licence.get("expression", "") for licence in crate.get("licenses", ()))
        for crate in json.loads(_read(bill))["components"]
    )
    return "\n".join(["It is built from these Rust libraries:", *lines])


def _of_font(path: Path) -> Notice:
    names = Font(path).info.names
    return f"{names.name} (font)", f"{names.copyright}\n\n{names.license}"


def _of_system(paths: list[Path]) -> Iterator[Notice]:
    packages = {path: _debian_package(path) for path in paths}
    for package in sorted(filter(None, set(packages.values()))):
        yield f"{package} (system library)", _read(Path("/usr/share/doc", package, "copyright"))
    others = [path for path, package in packages.items() if not package]
    yield from (("Tcl/Tk", _read(path)) for path in others if path.name == "license.terms")
    if others:
        names = ", ".join(path.name for path in others)
        yield "Other files", f"These come with Python or the system on which Brote was built, under its terms: {names}."


def _debian_package(path: Path) -> str:
    """Debian records some of /usr/lib under /lib."""
    if not shutil.which("dpkg-query"):
        return ""
    names = (str(path), str(path).removeprefix("/usr"))
    owners = subprocess.run(["dpkg-query", "--search", *names], capture_output=True, encoding="utf-8").stdout
    return owners.partition(":")[0]


def _shared_texts(notices: str) -> list[Notice]:
    referred = {Path(name).resolve() for name in re.findall(r"/usr/share/common-licenses/[\w.-]*\w", notices)}
    texts = {
        _read(path): path.name.removesuffix(".txt")
        for path in [*sorted(referred), *sorted(_TEXTS.iterdir())]
        if path.exists()
    }
    return [(f"Licence text: {name}", text) for text, name in texts.items()]
