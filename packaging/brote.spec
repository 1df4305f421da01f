# PyInstaller's recipe for all three systems. Build it with: python packaging/dev.py build

import subprocess
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files

HERE, WORK = Path(SPECPATH), Path(workpath)
ROOT = HERE.parent
sys.path[:0] = [str(ROOT), str(HERE)]

from contents import NO_DOCSTRINGS, UNUSED_MODULES, own_modules, trimmed, used
from notices import notices_for
from systems import mac_properties, windows_version

from core import __version__
from core.resources import NOTICES, RESOURCES
from main import COMMANDS

subprocess.run([sys.executable, HERE / "artwork.py", RESOURCES / "icons" / "brote.svg", __version__, WORK], check=True)

analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    datas=[
        (str(RESOURCES), "resources"),
        *(file for package in ("ziamath", "ziafont", "latex2mathml") for file in collect_data_files(package)),
    ],
    hiddenimports=["ziamath.fonts", "ziafont.fonts", *own_modules(ROOT)],  # subcommands are imported by name
    excludes=UNUSED_MODULES,
    optimize=NO_DOCSTRINGS,
)


class QuietSplash(Splash):
    def generate_script(self):
        words = " ".join([*COMMANDS, "-h", "--help", "--version"])
        script = (HERE / "splash.tcl").read_text(encoding="utf-8").replace("@WORDS@", words)
        Path(self.script_name).write_text(script, encoding="utf-8")
        return script

    def assemble(self):
        # Tk needs it before the rest is unpacked, and a server may have none.
        self.splash_requirements |= {name for name, _, _ in binaries if name == "libxcb.so.1"}
        super().assemble()


binaries, datas = trimmed(analysis.binaries, WORK), used(analysis.datas)
splash = None if sys.platform == "darwin" else QuietSplash(str(WORK / "splash.png"), binaries, datas)
splash_files = splash.binaries if splash else []

notices = WORK / NOTICES.name
notices.write_text(
    notices_for([*analysis.scripts, *analysis.pure, *binaries, *datas, *splash_files], ROOT), encoding="utf-8"
)
datas.append((str(NOTICES.relative_to(ROOT)), str(notices), "DATA"))
options = [(option, None, "OPTION") for option in ("X utf8", *"O" * NO_DOCSTRINGS)]  # libraries ask whether -OO is on
program = (PYZ(analysis.pure), analysis.scripts, options)

if sys.platform == "darwin":
    # An application bundle is one icon to its user, and needs no unpacking.
    launcher = EXE(*program, exclude_binaries=True, name="brote", console=False, upx=False)
    BUNDLE(
        COLLECT(launcher, binaries, datas, name="brote-files", upx=False),
        name="Brote.app",
        icon=str(WORK / "brote.icns"),
        version=__version__,
        bundle_identifier="org.brote.Brote",
        info_plist=mac_properties(__version__),
    )
elif sys.platform == "win32":
    looks = {"icon": str(WORK / "brote.ico"), "version": windows_version(__version__), "upx": False}
    EXE(*program, binaries, datas, splash, splash_files, name="brote", console=False, **looks)
    # A shell does not wait for a windowed program, but it prefers brote.com to brote.exe.
    for_shells = Path(EXE(*program, binaries, datas, name="brote-console", console=True, **looks).name)
    for_shells.replace(for_shells.with_name("brote.com"))
else:
    EXE(*program, binaries, datas, splash, splash_files, name="brote", upx=False)
