# shellcheck shell=bash
# Sourced by the scripts: finds, and where it can installs, what they need.

# A requirement is "DEBIAN-PACKAGE:EVIDENCE". On other systems the evidence, a command or a
# <header>, shows whether it is there.

# shellcheck disable=SC2034 # The scripts use these lists.
{
  build_packages=(
    g++:c++ cmake:cmake ninja-build:ninja pkgconf:pkg-config
    'libhwy-dev:<hwy/highway.h>'
    'libeigen3-dev:<eigen3/Eigen/Core>'
    'zlib1g-dev:<zlib.h>'
    'libpng-dev:<png.h>'
    'libjpeg-dev:<jpeglib.h>'
    'libtiff-dev:<tiffio.h>'
    'libcli11-dev:<CLI/App.hpp>'
    'nlohmann-json3-dev:<nlohmann/json.hpp>'
    'libgtest-dev:<gtest/gtest.h>'
  )
  # The build does without these, and then refuses their formats by name.
  format_packages=(
    'libopenexr-dev:<OpenEXR/ImfInputFile.h>' 'libwebp-dev:<webp/demux.h>' 'libgif-dev:<gif_lib.h>'
  )
  binding_packages=(
    python3-dev:python3-config 'pybind11-dev:<pybind11/pybind11.h>'
    libgdk-pixbuf-2.0-dev:gdk-pixbuf-csource
  )
  deb_packages=(dpkg-dev:dpkg-shlibdeps file:file)
  python_lint_packages=(
    git:git flake8:flake8 mypy:mypy python3-typeshed:mypy python3-numpy:f2py
    python3-setuptools:python3
  )
  embedding_packages=(
    "${binding_packages[@]}" "${deb_packages[@]}" "${python_lint_packages[@]}"
    jq:jq shared-mime-info:update-mime-database python3-pytest:pytest python3-distributed:dask
    python3-{gi,pil,pip,wheel,zarr}:python3
  )
  # Debian's packages serve its own Python, which need not be the first on the PATH.
  python=${PYTHON:-/usr/bin/python3}
  sanitizer_packages=(clang:clang++ libclang-rt-dev:clang++)
  lint_packages=(
    "${binding_packages[@]}" "${format_packages[@]}"
    git:git jq:jq clang:clang++ clang-tidy:clang-tidy 'libbenchmark-dev:<benchmark/benchmark.h>'
    'libcharls-dev:<charls/charls.h>' 'liblerc-dev:<Lerc_c_api.h>'
  )
}

has_evidence() {
  if [[ $1 == '<'* ]]; then
    echo "#if !__has_include($1)"$'\n#error\n#endif' | "${CXX:-c++}" -E -x c++ - &>/dev/null
  else
    command -v "$1" >/dev/null
  fi
}

require_elsewhere() {
  local requirement missing=()
  for requirement in "$@"; do
    has_evidence "${requirement#*:}" ||
      missing+=("${requirement#*:} (on Debian: ${requirement%%:*})")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Install these with your system's package manager, then run this again:" >&2
  printf '  %s\n' "${missing[@]}" >&2
  return 1
}

require_on_debian() {
  local package installed missing=() as_root=()
  # dpkg-query fails if it has never heard of a package, but still lists the others.
  installed=$(dpkg-query -W -f '${Package} ${db:Status-Status}\n' "${@%%:*}" 2>/dev/null || true)
  for package in "${@%%:*}"; do
    grep -qxF "$package installed" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing, and there is no sudo. As root, run:" >&2
      echo "  apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}"
  # One unreachable source need not stop the installation.
  "${as_root[@]}" apt-get update -qq || true
  # Another step of the same run may be installing too.
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get -o DPkg::Lock::Timeout=1200 install -y -qq --no-install-recommends "${missing[@]}"
}

is_debian() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

# What a build needs, and on Debian what it can use.
require_build_packages() {
  if is_debian; then
    require_on_debian "${build_packages[@]}" "${format_packages[@]}" "$@"
  else
    require_elsewhere "${build_packages[@]}" "$@"
  fi
}

require() {
  if is_debian; then
    require_on_debian "$@"
  else
    require_elsewhere "$@"
  fi
}
