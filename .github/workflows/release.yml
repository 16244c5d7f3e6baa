# Builds a wheel and a binary for each system, and tries both. Only the Linux commands have been run.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # What is built on Linux needs a glibc as new as the runner's, so that is an old one.
        os: [ubuntu-22.04, ubuntu-22.04-arm, macos-15, windows-2022]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.10"
      - name: Install the tools
        run: |
          rustup toolchain install 1.95 --profile minimal
          rustup override set 1.95
          pip install "maturin>=1.9.4,<2"
      - name: Build the wheel and the binary
        run: |
          maturin build --release --out dist
          cargo build --release --locked
      - name: Try them
        run: |
          pip install dist/*.whl
          python -c 'import toroidal; assert toroidal.draw("heawood").crossing_free'
          toroidal draw heawood -o from-wheel.svg
          target/release/toroidal draw heawood -o from-binary.svg
          cmp from-wheel.svg from-binary.svg
      - uses: actions/upload-artifact@v4
        with:
          name: toroidal-${{ matrix.os }}
          path: |
            dist/*.whl
            target/release/toroidal
            target/release/toroidal.exe
