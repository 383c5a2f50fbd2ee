"""The console scripts. They stand guard while a command's modules load, so they import little."""

import gc
import os
import signal
import sys
from collections.abc import Callable
from importlib import import_module


def _script(name: str) -> Callable[[], int]:
    def stop(*_: object) -> None:
        try:
            os.write(2, f"morfcat-{name}: interrupted\n".encode())
        finally:
            os._exit(130)

    def launch() -> int:
        # A job in the background ignores the signal, and goes on doing so.
        heeded = signal.getsignal(signal.SIGINT) is signal.default_int_handler
        if heeded:
            # An exception would not do: numpy turns one into an ImportError while it loads.
            signal.signal(signal.SIGINT, stop)
        if sys.platform == "win32":
            # A message sent to a file or a pipe would lose the letters that the code page lacks.
            for stream in filter(None, (sys.stdout, sys.stderr)):
                stream.reconfigure(encoding="utf-8", errors=stream.errors, newline="\n")
        if name in ("count", "join", "segment"):
            # They do no linear algebra, and numpy would start a busy thread a core for it.
            os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        try:
            gc.disable()  # Modules are no garbage, and looking through them slows the start.
            main = import_module(f".{name}", __package__).main
            gc.freeze()
            gc.enable()
            if heeded:
                signal.signal(signal.SIGINT, signal.default_int_handler)
            return main()
        except KeyboardInterrupt:
            stop()
            raise
        except MemoryError:
            sys.exit(f"morfcat-{name}: error: out of memory while starting. Allow it more.")
        finally:
            if heeded:  # Python may yet wait for threads on its way out.
                signal.signal(signal.SIGINT, stop)

    return launch


analyze = _script("analyze")
compat = _script("compat")
count = _script("count")
evaluate = _script("evaluate")
export = _script("export")
gloss = _script("gloss")
join = _script("join")
lexicon = _script("lexicon")
segment = _script("segment")
teach = _script("teach")
train = _script("train")
