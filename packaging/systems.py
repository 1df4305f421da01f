"""How the executable describes itself to Windows and to macOS."""

import re

_PROJECT_TYPE = "org.brote.project"


def windows_version(version: str) -> object:
    from PyInstaller.utils.win32 import versioninfo as info  # it imports only on Windows

    numbers = tuple([*map(int, re.findall(r"\d+", version)), 0, 0, 0][:4])
    texts = {"ProductName": "Brote", "FileDescription": "Brote", "ProductVersion": version, "FileVersion": version}
    table = info.StringTable("040904B0", [info.StringStruct(*text) for text in texts.items()])  # English, Unicode
    return info.VSVersionInfo(
        info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        [info.StringFileInfo([table]), info.VarFileInfo([info.VarStruct("Translation", [0x0409, 0x04B0])])],
    )


def mac_properties(version: str) -> dict[str, object]:
    return {
        "CFBundleVersion": version,
        "CFBundleLocalizations": ["en", "es"],  # without it, the system's file dialogs are always in English
        "NSHighResolutionCapable": True,
        "CFBundleDocumentTypes": [
            {
                "CFBundleTypeName": "Brote",
                "CFBundleTypeRole": "Editor",
                "LSHandlerRank": "Owner",
                "LSItemContentTypes": [_PROJECT_TYPE],
            }
        ],
        "UTExportedTypeDeclarations": [
            {
                "UTTypeIdentifier": _PROJECT_TYPE,
                "UTTypeDescription": "Brote",
                "UTTypeConformsTo": ["public.data"],
                "UTTypeTagSpecification": {"public.filename-extension": ["brote"]},
            }
        ],
    }
