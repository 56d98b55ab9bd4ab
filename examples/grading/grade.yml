name: Grade
on: push
jobs:
  grade:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: npm install --global --include=optional ./xinuwin-*.tgz
      - run: xinuwin lab check --json results.json
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: results
          path: |
            results.json
            recordings/
