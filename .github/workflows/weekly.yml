# The checks that take too long for every change.
name: Fuzzer and mutants
on:
  schedule:
    - cron: "23 4 * * 1"
  workflow_dispatch:
permissions:
  contents: read
jobs:
  long:
    name: npm run ${{ matrix.script }}
    runs-on: ubuntu-latest
    timeout-minutes: 240
    strategy:
      fail-fast: false
      matrix:
        script: [fuzz, mutate]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: npm ci
      # The fuzzer gets new cases each week. To repeat a failure, run the command that this step shows.
      - run: SEED=${{ github.run_number }} npm run ${{ matrix.script }}
