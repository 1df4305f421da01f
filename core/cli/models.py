"""`brote models`: list the catalogue."""

import argparse

from core.cli.output import add_out_option, emit, json_bytes
from core.csv_output import csv_bytes
from core.i18n import tr
from core.model.catalogue import catalogue_ids, load_model


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("List the built-in models.")
    parser.add_argument("--json", action="store_true", help=tr("print JSON instead of CSV"))
    add_out_option(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    entries: list[dict[str, str | list[str]]] = [
        {
            "id": model.id,
            "name": model.name.en,  # machine output does not follow --lang
            "compartments": list(model.compartments),
            "parameters": list(model.parameters),
            "presets": list(model.presets),
        }
        for model in map(load_model, catalogue_ids())
    ]
    if options.json:
        content = json_bytes(entries)
    else:
        rows = [[cell if isinstance(cell, str) else " ".join(cell) for cell in entry.values()] for entry in entries]
        content = csv_bytes(list(entries[0]), rows)
    emit(content, options.out)
