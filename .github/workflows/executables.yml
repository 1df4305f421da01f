name: Executables

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # An old Linux, because the executable needs a C library at least as new as that of its build.
        system: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0  # pip clones it
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install system libraries
        if: runner.os == 'Linux'
        run: sudo "$(which python)" packaging/dev.py system
      - run: python packaging/dev.py build
      - name: Self-test
        run: python packaging/dev.py verify
      - name: Open and close twenty times
        if: runner.os == 'Linux'
        run: python packaging/dev.py bench executable_cycles
      # An uploaded file loses its permissions and links unless it is in an archive.
      - name: Pack
        run: |
          mkdir packed
          case "$RUNNER_OS" in
            Linux) tar -C dist -cf packed/brote-linux.tar brote ;;
            macOS) ditto -c -k --keepParent dist/Brote.app packed/brote-macos.zip ;;
            Windows) cp dist/brote.exe dist/brote.com packed ;;
          esac
      - uses: actions/upload-artifact@v4
        with:
          name: brote-${{ runner.os }}
          path: packed
          if-no-files-found: error
