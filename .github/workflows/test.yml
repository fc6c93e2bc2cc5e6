name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # Debian 12, for the Verilator and the Chromium that the project is tested with.
    container: rust:1-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: scripts/test
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: waves
          path: out/
