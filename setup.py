"""Compiles every `_name.pyx` of the package. The metadata is in setup.cfg."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# Cython's own support code, compiled once here and not again in each kernel.
SHARED = "morfessor_cat.core.native._shared"
# Debug information and -O3 cost compile time and gain no speed. GCC before 12 vectorises at -O2
# only if asked. Warnings are about generated code.
FLAGS = [] if sys.platform == "win32" else ["-g0", "-O2", "-ftree-vectorize", "-w"]
# MSVC's default. Apple's compiler would otherwise take C++98.
STANDARD = [] if sys.platform == "win32" else ["-std=c++14"]
# There is no work for more, and Windows refuses a pool of over 61.
CORES = min(os.cpu_count() or 1, 16)


def extension(name: str, sources: list[str]) -> Extension:
    return Extension(name, sources, language="c++", extra_compile_args=FLAGS + STANDARD)


if __name__ == "__main__":
    kernels = [
        extension(".".join(path.with_suffix("").parts), [path.as_posix()])
        for path in sorted(Path("morfessor_cat").rglob("*.pyx"))
    ]
    setup(
        ext_modules=cythonize(
            [*kernels, Extension(SHARED, [], extra_compile_args=FLAGS)],
            nthreads=CORES,
            shared_utility_qualified_name=SHARED,
        ),
        options={"build_ext": {"parallel": CORES}},
    )
