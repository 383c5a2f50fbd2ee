# Sourced by the other scripts: makes .venv, installs the checkout into it, and activates it.

cd "$(dirname "${BASH_SOURCE[0]}")/.."

fail() {
    echo "error: $*" >&2
    exit 1
}

# install_project [extras]
install_project() {
    local python=${PYTHON:-python3} compiler=${CXX:-c++} extras=${1:+[$1]}
    "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null ||
        fail "Python 3.11 or later is needed, and '$python' is not. Install it, or name it in PYTHON."
    command -v "${compiler%% *}" >/dev/null ||
        fail "no C++ compiler was found ('$compiler'), and the kernels need one. Install it:" \
            "'apt install g++' on Debian or Ubuntu, 'xcode-select --install' on macOS."
    "$python" -c 'import os, sys, sysconfig
sys.exit(not os.path.exists(sysconfig.get_path("include") + "/Python.h"))' ||
        fail "Python's C headers are missing. On Debian or Ubuntu: apt install python3-dev"
    [ -x .venv/bin/pip ] || "$python" -m venv .venv ||
        fail "could not make a virtual environment. On Debian or Ubuntu: apt install python3-venv"
    source .venv/bin/activate

    # Compiling takes about a minute, so it is done again only when its inputs have changed.
    local state
    state="$PWD $extras $(find setup.* pyproject.toml morfessor_cat \
        \( -name '*.pyx' -o -name '*.px[di]' -o -name "setup.*" -o -name '*.toml' \) \
        -exec cksum {} + | sort | cksum)"
    if ! grep -qxF "$state" .venv/installed 2>/dev/null || ! python -c 'import morfessor_cat' 2>/dev/null; then
        echo "Installing into .venv; with compiling the kernels, that takes a minute or two." >&2
        find morfessor_cat \( -name '*.cpp' -o -name '*.c' \) -delete
        pip install --quiet --disable-pip-version-check --editable ".$extras"
        echo "$state" >.venv/installed
    fi
}
