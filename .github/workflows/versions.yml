name: versions

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "43 3 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    name: ${{ matrix.name }}
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: lowest declared versions, python: "3.11", resolution: lowest-direct }
          - { name: newest Python and libraries, python: "3.x", resolution: highest }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
          check-latest: true
      - name: Install
        run: |
          # A new Python may have no wheel of h5py yet.
          sudo apt-get update -qq && sudo apt-get install -y -qq libhdf5-dev pkg-config
          pip install uv
          uv venv --python "$(command -v python)"
          uv pip install --resolution ${{ matrix.resolution }} -e '.[dask]' 'control>=0.10' 'pytest-xdist>=3.5'
      - run: .venv/bin/pytest -q -n auto --dist worksteal
