import subprocess
import sys
from contextlib import ExitStack
from threading import Thread

import pytest
from helpers import made_up_stems

import morfessor_cat as mc
from morfessor_cat.apps.teaching.answers import AnswerFile
from morfessor_cat.apps.teaching.lesson import Lesson
from morfessor_cat.apps.teaching.pupil import Pupil
from morfessor_cat.apps.teaching.server import Server


@pytest.fixture(scope="session")
def small_model(language):
    return mc.train(dict.fromkeys(language, 1), "baseline")


@pytest.fixture
def small_file(small_model, tmp_path):
    small_model.save(tmp_path / "small.morfcat")
    return tmp_path / "small.morfcat"


@pytest.fixture
def start_command(tmp_path):
    """Starts morfcat-teach in the test's folder. The process has the page's `address`."""
    with ExitStack() as stack:

        def start(*arguments, **options):
            script = "from morfessor_cat.cli.launch import teach; raise SystemExit(teach())"
            process = subprocess.Popen(
                [sys.executable, "-c", script, "--no-browser", *map(str, arguments)],
                cwd=tmp_path,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                text=True,
                **options,
            )
            stack.enter_context(process)
            stack.callback(process.kill)
            process.address = process.stdout.readline().strip()
            assert process.address, process.stderr.read()
            return process

        yield start


@pytest.fixture
def serve(tmp_path):
    """Serves a model on a thread, with its answers in known.tsv."""
    with ExitStack() as stack:

        def start(model, known="known.tsv"):
            answers = AnswerFile(str(tmp_path / known), model._learned.words.spelling)
            pupil = Pupil(model, answers, str(tmp_path / "taught.morfcat"))
            stack.callback(pupil.close)
            server = stack.enter_context(Server(Lesson(pupil, answers)))
            Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
            stack.callback(server.shutdown)
            return server

        yield start


@pytest.fixture
def templatic(write):
    """A model whose words are (ka) stem (mi | tu) (ka)."""
    forms = ["{}", "ka/PRE + {}", "{} + mi/SUF", "{} + tu/SUF"]
    forms += [f"{form} + ka/SUF" for form in forms[2:]]
    rows = [form.format(f"{stem}/STM") for stem in made_up_stems(12) for form in forms]
    return mc.load(write("".join(f"1 {row}\n" for row in rows), "templatic.txt"))
