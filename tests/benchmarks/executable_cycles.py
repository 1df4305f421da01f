"""Opens and closes the executable twenty times. Each must exit with 0, and leave none of its files behind."""

import subprocess
import sys
import time

from tests.benchmarks.executable_screen import EXECUTABLE, opened, shows_curve, shows_window, wait_for


def main():
    count = int(sys.argv[1]) if sys.argv[1:] else 20
    faults = 0
    for turn in range(count):
        with opened(EXECUTABLE) as (process, unpacked):
            # In turn: while SciPy loads, while SymPy loads, and at rest.
            wait_for(shows_curve if turn % 3 else shows_window, process)
            time.sleep(2 * (turn % 3 == 2))
            keys = ["search", "--sync", "--onlyvisible", "--name", "^Brote$", "windowfocus", "--sync"]
            subprocess.run(["xdotool", *keys], check=True, timeout=60)
            subprocess.run(["xdotool", "sleep", "0.1", "key", "ctrl+q"], check=True, timeout=60)
            status, left = process.wait(timeout=120), list(unpacked.iterdir())
        if status or left:
            faults += 1
            print(f"Turn {turn + 1}: exit status {status}, left behind {left}", flush=True)
    print(f"{count - faults} of {count} opens and closes exited with 0.")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
