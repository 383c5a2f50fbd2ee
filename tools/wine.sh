# Sourced by test-platform, in its copy of the checkout: CPython for Windows under Wine, with
# kernels that MinGW builds. Each step is skipped if the last run's result still holds.

version=3.11
windows=$work/python
site=$windows/Lib/site-packages
gcc=x86_64-w64-mingw32-gcc-win32
gxx=x86_64-w64-mingw32-g++-win32

# Wine 8's own C library lacks functions that numpy calls, so Microsoft's is taken first.
export WINEDLLOVERRIDES="mscoree=;mshtml=;winedbg.exe=d;ucrtbase=n,b"
export WINEPREFIX=$work/wine WINEDEBUG=-all WINEPATH="Z:$windows;Z:$windows/Library/bin;Z:$windows/Scripts"
# For the names of files. Programs still get code page 1252, as on an English Windows.
export LC_ALL=C.UTF-8
unset PYTHONUTF8 PYTHONIOENCODING
unset CI # or the tests of the pages would fail for want of a browser

# Python under Wine cannot use a Linux file as a standard stream, but it can use a pipe.
python() {
    true | wine "$windows/python.exe" "$@" 2> >(cat >&2) | cat
}

# Wine 8 lacks the function from which Rust takes random numbers, and so `tokenizers` would not load.
add_random_numbers() {
    "$gcc" -shared -x c - -o "$windows/bcryptprimitives.dll" <<'END'
#include <windows.h>
#include <ntsecapi.h>
BOOL ProcessPrng(BYTE *bytes, SIZE_T size) { return RtlGenRandom(bytes, size); }
END
}

# Windows' clock ticks 64 times a second. Dask counts on that, and never starts with Wine's finer one.
coarsen_the_clock() {
    cat >"$site/sitecustomize.py" <<'END'
import functools, time
time.time = functools.partial(lambda exact: int(exact() * 64) / 64, time.time)
END
}

install_windows_python() {
    command -v micromamba >/dev/null || fail "this needs micromamba."
    [ -f "$windows/python.exe" ] || micromamba create --quiet --yes --prefix "$windows" \
        --platform win-64 --override-channels --channel conda-forge "python=$version"
    if [ ! -f "$WINEPREFIX/ready" ]; then
        wineboot --init
        wine winecfg -v win10
        add_random_numbers
        coarsen_the_clock
        touch "$WINEPREFIX/ready"
    fi
}

# What the package and its tests need, less the linters.
# pip reads the conditions on a dependency as for Linux, so it would leave out colorama.
requirements() {
    sed -En '/^(install_requires|test) =/,/^$/s/^ +//p' setup.cfg |
        grep -Ev '^(cython-lint|import-linter|mypy|ruff|types-)'
    printf '%s\n' colorama distlib
}

install_windows_packages() {
    local pip=("$work/tools/bin/pip" install --quiet --disable-pip-version-check)
    if [ ! -x "$work/tools/bin/cython" ]; then
        python3 -m venv "$work/tools"
        "${pip[@]}" --upgrade pip setuptools Cython
    fi
    requirements >"$work/wanted.txt"
    if ! cmp -s "$work/wanted.txt" "$work/installed.txt"; then
        "${pip[@]}" --upgrade --target "$site" --platform win_amd64 --python-version "$version" \
            --only-binary :all: --requirement "$work/wanted.txt"
        cp "$work/wanted.txt" "$work/installed.txt"
    fi
    echo "Z:$PWD" >"$site/checkout.pth"
}

build_for_windows() {
    local cache link="$gxx -shared -static -s $windows/python${version/./}.dll"
    cache=$(command -v ccache) || true
    CC="$cache $gcc" CXX="$cache $gxx" LDSHARED=$link LDCXXSHARED=$link LDFLAGS= \
        CFLAGS=-DNDEBUG CXXFLAGS=-DNDEBUG CPPFLAGS="-DMS_WIN64 -I$windows/include" \
        SETUPTOOLS_EXT_SUFFIX=.pyd \
        "$work/tools/bin/python" setup.py --quiet egg_info build_ext --inplace >/dev/null
}

# The same .exe files as pip makes.
make_commands() {
    local commands
    mapfile -t commands < <(sed -En '/^console_scripts/,/^$/s/^ +//p' setup.cfg)
    rm -f "$windows"/Scripts/morfcat-*
    python -c 'import sys, sysconfig, distlib.scripts
maker = distlib.scripts.ScriptMaker(None, sysconfig.get_path("scripts"))
maker.variants = {""}
maker.make_multiple(sys.argv[1:])' "${commands[@]}"
}

install_for_windows() {
    install_windows_python
    # Wine would otherwise start and stop its services for each command.
    wineserver --persistent=60 || true
    trap 'wineserver --kill || true' EXIT
    install_windows_packages
    build_for_windows
    make_commands
}
