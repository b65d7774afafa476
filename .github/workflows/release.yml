# NOT YET RUN. Its scripts/package steps have been run for Linux; no other platform has been compiled.
#
# Builds every platform, packs them into the three archives, and for a tag drafts a release.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest system, since a library needs the C library that it was built against.
          - { platform: linux-x86_64, os: ubuntu-22.04, targets: x86_64-unknown-linux-gnu }
          - { platform: windows-x86_64, os: windows-latest, targets: x86_64-pc-windows-msvc }
          - { platform: macos, os: macos-latest, targets: "aarch64-apple-darwin,x86_64-apple-darwin" }
          - { platform: android-arm64, os: ubuntu-latest, targets: aarch64-linux-android }
    runs-on: ${{ matrix.os }}
    env:
      # Players need not install the Visual C++ runtime.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
      # Android 15 devices may have 16 KB pages.
      CARGO_TARGET_AARCH64_LINUX_ANDROID_RUSTFLAGS: -C link-arg=-Wl,-z,max-page-size=16384
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: { python-version: "3.11" }
      - run: |
          rustup toolchain install 1.95.0 --profile minimal --target ${{ matrix.targets }}
          rustup default 1.95.0
      - if: matrix.platform == 'android-arm64'
        run: |
          linker=$ANDROID_NDK_HOME/toolchains/llvm/prebuilt/linux-x86_64/bin/aarch64-linux-android24-clang
          echo "CARGO_TARGET_AARCH64_LINUX_ANDROID_LINKER=$linker" >>"$GITHUB_ENV"
      - run: python scripts/package --build-only --platform ${{ matrix.platform }}
      - name: Check that seeds give the levels that they give everywhere else
        if: matrix.platform != 'android-arm64'
        run: cargo test --locked --release --test cli generate
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: target/platforms/

  pack:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with: { path: target/platforms, merge-multiple: true }
      - run: scripts/package --pack-only
      - uses: actions/upload-artifact@v4
        with: { name: archives, path: dist/ }
      - if: github.ref_type == 'tag'
        run: gh release create "$GITHUB_REF_NAME" dist/* --draft --title "$GITHUB_REF_NAME" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
