from core.data.choices import Source
from core.data.reading import read, series_of


def read_series(path, choices):
    return series_of(read(Source(path), choices))
