"""Time and memory of reading a large line list, against `pandas.read_csv(usecols=...)`.

python packaging/dev.py bench line_list [--rows 5000000] [--repeats 3] [--timestamps]
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

DATE, REGION, CHOSEN = "FECHA_SINTOMAS", "ENTIDAD", "Región 7"
BLOCK = 50_000


def write_line_list(path, rows, timestamps):
    """Thirty columns, with an identifier for each row. Gives the number of rows in the chosen region."""
    random = np.random.default_rng(0)
    days = np.datetime64("2020-03-01") + np.arange(900)
    names = ["ID_REGISTRO", DATE, REGION, "FECHA_INGRESO", "MUNICIPIO", "EDAD", "SEXO"]
    names += [f"RESPUESTA_{number}" for number in range(30 - len(names))]
    others = [
        random.choice(days, BLOCK),
        random.integers(1, 570, BLOCK),
        random.integers(0, 100, BLOCK),
        random.choice(["MUJER", "HOMBRE"], BLOCK),
        *random.choice([1, 2, 2, 97, 99], (23, BLOCK)),
    ]
    tails = [",".join(cells) for cells in zip(*(column.astype(str).tolist() for column in others), strict=True)]
    chosen = 0
    with path.open("w", encoding="utf-8") as file:
        file.write(",".join(names) + "\n")
        for start in range(0, rows, BLOCK):
            count = min(BLOCK, rows - start)
            dates, regions = random.choice(days, count), random.integers(1, 33, count)
            if timestamps:
                dates = dates + random.integers(0, 86_400, count).astype("timedelta64[s]")
            chosen += int((regions == 7).sum())
            cells = zip(dates.astype(str).tolist(), regions.tolist(), tails, strict=False)
            file.writelines(
                f"z{start + row:x},{day},Región {region},{tail}\n" for row, (day, region, tail) in enumerate(cells)
            )
    return chosen


def peak_megabytes():
    if sys.platform != "linux":
        return float("nan")
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def measure(reader, path):
    """Runs in a process of its own, so that the peak of memory is this reader's."""
    import pandas as pd

    from core.data.choices import Choices
    from tests.core.data.files import read_series

    wall, cpu = time.perf_counter(), time.process_time()
    if reader == "pandas":
        result = pd.read_csv(path, usecols=[DATE, REGION])
    else:
        result = read_series(path, Choices(date=DATE, where=((REGION, CHOSEN),)))
    figures = {"wall": time.perf_counter() - wall, "cpu": time.process_time() - cpu, "MB": peak_megabytes()}
    cases = (result[REGION] == CHOSEN).sum() if reader == "pandas" else result.values.sum()
    print(json.dumps(figures | {"cases": int(cases)}))


def compare(rows, repeats, timestamps):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "line_list.csv"
        chosen = write_line_list(path, rows, timestamps)
        print(f"{rows:,} rows, {path.stat().st_size / 1e6:.0f} MB, best of {repeats}")
        runs = {"pandas": [], "brote": []}
        for _ in range(repeats):
            for reader, results in runs.items():
                output = subprocess.check_output([sys.executable, __file__, "--measure", reader, str(path)])
                results.append(json.loads(output))
                assert results[-1]["cases"] == chosen
    best = {name: {key: min(run[key] for run in runs[name]) for key in ("wall", "cpu")} for name in runs}
    for name, times in best.items():
        peak = max(run["MB"] for run in runs[name])
        print(f"  {name:7}{times['wall']:6.2f} s, CPU {times['cpu']:.2f} s, peak {peak:.0f} MB")
    wall, cpu = (best["brote"][key] / best["pandas"][key] for key in ("wall", "cpu"))
    print(f"  ratio  {wall:6.2f},   CPU {cpu:.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=5_000_000)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--timestamps", action="store_true", help="give each case a time of day")
    parser.add_argument("--measure", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.measure:
        measure(options.measure[0], Path(options.measure[1]))
    else:
        for size in (options.rows // 5, options.rows):
            compare(size, options.repeats, options.timestamps)
