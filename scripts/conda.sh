# shellcheck shell=bash
# Sourced by the scripts: programs from conda-forge, for what Debian lacks or has too old.

# conda_environment NAME PACKAGE...: prints its prefix, and makes it on first use. Fails without
# micromamba.
conda_environment() {
  local prefix=${XDG_CACHE_HOME:-$HOME/.cache}/stipple/$1
  if [[ $(cat "$prefix/packages.txt" 2>/dev/null) != "${*:2}" ]]; then
    command -v micromamba >/dev/null || return 1
    rm -rf "$prefix"
    micromamba create --yes --quiet --prefix "$prefix" --override-channels -c conda-forge "${@:2}" >&2 || return 1
    echo "${*:2}" >"$prefix/packages.txt"
  fi
  echo "$prefix"
}

# Debian's Python, so that it loads the same module, with today's NumPy and the libraries on that.
current_python() {
  local version
  version=$("$1" -c 'import sys; print("%d.%d" % sys.version_info[:2])')
  conda_environment python "python=$version" 'numpy>=2' pillow pytest 'zarr>=3.1' dask-core
}
