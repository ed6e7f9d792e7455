# A GitHub Actions workflow: a hunt through the existing tests for each pull request, on two machines.
name: hunt

on: pull_request

jobs:
  hunt:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      # A race fails the job. Flaky tests are only listed, until you leave out --fail-on.
      - run: npx interleave hunt --fail-on race --markdown hunt.md --html hunt.html --shard=${{ matrix.shard }}/2
      - if: always()
        run: cat hunt.md >> "$GITHUB_STEP_SUMMARY"
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: hunt-${{ matrix.shard }}
          path: hunt.html
