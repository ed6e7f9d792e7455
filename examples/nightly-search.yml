# A GitHub Actions workflow: a long search each night, with a new seed, on four machines.
name: nightly search

on:
  schedule:
    - cron: "0 3 * * *"

jobs:
  search:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci
      - run: npx jest --testTimeout=3600000
        env:
          INTERLEAVE_SHARD: ${{ matrix.shard }}/4
          INTERLEAVE_MAX_RUNS: 20000
          # All shards of one night must have the same seed.
          INTERLEAVE_SEED: ${{ github.run_number }}
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: races-${{ matrix.shard }}
          path: .interleave
          include-hidden-files: true
