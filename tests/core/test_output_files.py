import os
from datetime import date

import pytest

from core import InputError
from core.csv_output import CsvForm, csv_bytes
from core.files import write_file


def test_the_form_for_spanish_excel():
    content = csv_bytes(["año", "a;b"], [[date(2020, 3, 18), 1234.5], [float("nan"), -1.5e-10]], CsvForm.EXCEL_COMMA)
    assert content == '\ufeffaño;"a;b"\r\n2020-03-18;1234,5\r\n;-1,5e-10\r\n'.encode()


def test_text_never_becomes_a_formula():
    assert csv_bytes(["=1+1", "@x"], [[" -2", -2.0]]) == b"'=1+1,'@x\n' -2,-2\n"


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def disk_full(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "results.csv"
    write_file(path, b"old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(InputError, match="No space left"):
        write_file(path, b"new")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"old")
