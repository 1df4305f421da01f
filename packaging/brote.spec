# PyInstaller's recipe for the single executable. Build it with: python packaging/dev.py build

import re
import sys
from pathlib import Path

from PyInstaller.depend.bindepend import get_imports
from PyInstaller.utils.hooks import collect_data_files

ROOT = Path(SPECPATH).parent
sys.path.insert(0, str(ROOT))

from main import COMMANDS

UNUSED_MODULES = [
    *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "Sql", "PrintSupport", "DBus", "Xml", "UiTools")),
    *("pyqtgraph.opengl", "pyqtgraph.examples", "pyqtgraph.jupyter", "scipy.stats", "scipy.signal", "scipy.io"),
    *("tkinter", "setuptools", "pytest", "hypothesis", "mypy", "pygments", "rich", "openpyxl", "odf", "xlwt"),
]
# Qt's plug-ins for what Brote does not do, the libraries that only they need, and other languages' texts.
UNUSED_FILES = re.compile(
    r"plugins/(egldeviceintegrations|generic|networkinformation|tls|sqldrivers|qmltooling)/"
    r"|plugins/imageformats/(?!(lib)?qsvg)"
    r"|q(eglfs|linuxfb|minimal|vkkhrdisplay|vnc|gtk3|tvirtualkeyboard)"
    r"|Qt6(Qml|Quick|Network|EglFS|EglFs|Pdf|VirtualKeyboard)"
    r"|translations/(?!qtbase_es)"
    r"|pyqtgraph/(icons/peegee|colors/maps)"
)

analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / "resources"), "resources"), *collect_data_files("ziamath"), *collect_data_files("ziafont"), *collect_data_files("latex2mathml")],
    hiddenimports=["ziamath.fonts", "ziafont.fonts", *COMMANDS.values()],
    excludes=UNUSED_MODULES,
)


def used(entries):
    return [entry for entry in entries if not UNUSED_FILES.search(entry[0].replace("\\", "/"))]


def without_orphans(binaries):
    """Drops the Linux system libraries that only a dropped plug-in needed: GTK alone brings forty."""
    if sys.platform != "linux":
        return binaries
    optional = {name for name, _, kind in binaries if kind == "BINARY" and "/" not in name and "python" not in name}
    needed = {name for entry in binaries if entry[0] not in optional and entry[2] != "SYMLINK" for name, _ in get_imports(entry[1])}
    return [entry for entry in binaries if entry[0] not in optional - needed]


EXE(PYZ(analysis.pure), analysis.scripts, without_orphans(used(analysis.binaries)), used(analysis.datas), name="brote", upx=False)
