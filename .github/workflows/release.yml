name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      # As root, the script installs what it needs.
      - run: sudo git config --system --add safe.directory "$PWD"
      - run: sudo env "PATH=$PATH" bash .ci/release "$GITHUB_REF_NAME"
      - uses: actions/upload-artifact@v4
        with:
          name: twicesat-${{ github.ref_name }}
          path: dist/
          if-no-files-found: error
