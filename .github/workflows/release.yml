name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/build.yml

  release:
    needs: test
    runs-on: ubuntu-latest
    timeout-minutes: 20
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
          cache: maven
      - run: .ci/release "$GITHUB_REF_NAME"
      - name: A draft, for a maintainer to look at and publish
        run: gh release create "$GITHUB_REF_NAME" target/release/* --draft --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
