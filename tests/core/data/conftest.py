import pytest

from core.data.choices import Choices, Source
from core.data.reading import read
from core.data.result import Severity


class Result:
    """A reading, in forms that are easy to compare."""

    def __init__(self, reading):
        self.reading = reading
        self.series = reading.series
        self.asks = reading.question and reading.question.field
        self.said = "\n".join(str(finding.message) for finding in reading.findings)
        self.warned = "\n".join(str(f.message) for f in reading.findings if f.severity is Severity.WARNING)

    @property
    def values(self):
        assert self.series is not None, str(self.reading.question.message)
        return self.series.values.tolist()

    @property
    def dates(self):
        assert self.series is not None, str(self.reading.question.message)
        return [str(day) for day in self.series.dates]

    @property
    def points(self):
        return dict(zip(self.dates, self.values, strict=True))


@pytest.fixture
def load(tmp_path):
    """Read text, bytes or a path. Whatever gives a series must give it again from the choices used."""

    def run(content, name="table.csv", **choices):
        path = content
        if isinstance(content, str | bytes):
            path = tmp_path / name
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        if isinstance(choices.get("where"), dict):
            choices["where"] = tuple(choices["where"].items())
        reading = read(Source(path), Choices(**choices))
        assert (reading.series is None) != (reading.question is None)
        if reading.series is not None:
            again = read(Source(path), reading.used)
            assert again.used == reading.used
            for field in ("days", "values", "starts", "ends"):
                assert getattr(again.series, field).tolist() == getattr(reading.series, field).tolist()
        return Result(reading)

    return run
