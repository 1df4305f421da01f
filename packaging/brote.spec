# PyInstaller's recipe for the single executable. Build it with: python packaging/dev.py build

import re
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files

ROOT = Path(SPECPATH).parent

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
    hiddenimports=["ziamath.fonts", "ziafont.fonts"],
    excludes=UNUSED_MODULES,
)


def used(entries):
    return [entry for entry in entries if not UNUSED_FILES.search(entry[0].replace("\\", "/"))]


EXE(PYZ(analysis.pure), analysis.scripts, used(analysis.binaries), used(analysis.datas), name="brote", upx=False)
