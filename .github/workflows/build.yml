name: Build

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        java: [17, 25]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # .ci/check-api rebuilds the last release
      - name: The Javas that Fiji ships with
        if: runner.os == 'Linux'
        uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: |
            8
            21
      - if: runner.os == 'Linux'
        run: printf 'JAVA_8_HOME=%s\nJAVA_21_HOME=%s\n' "$JAVA_HOME_8_X64" "$JAVA_HOME_21_X64" >>"$GITHUB_ENV"
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: ${{ matrix.java }}
          cache: maven
      - name: Demo
        if: runner.os != 'Windows'
        run: ./activestim demo
      - name: Demo on Windows
        if: runner.os == 'Windows'
        shell: cmd
        run: activestim.cmd demo
      - name: Tests under a virtual display, and the linters
        if: runner.os == 'Linux'
        run: .ci/run
      - name: Tests
        if: runner.os != 'Linux'
        run: mvn verify --batch-mode --no-transfer-progress
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: test-reports-${{ matrix.os }}-${{ matrix.java }}
          path: '*/target/*-reports'

  archives:
    needs: test
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
          cache: maven
      - run: .ci/release
      - uses: actions/upload-artifact@v4
        with:
          name: archives
          path: target/release/*
          if-no-files-found: error
          compression-level: 0
