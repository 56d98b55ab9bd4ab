# All the checks. On main, pages.yml calls this before it publishes.
name: Checks
on:
  pull_request:
  workflow_call:
  workflow_dispatch:
permissions:
  contents: read
jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          # The oldest that we support. .ci/install tries a new one too.
          node-version: 20
      - run: bash .ci/run
