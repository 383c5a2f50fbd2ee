import functools
import os
import shutil

import pytest
from filelock import FileLock
from helpers import CORPORA, english_counts, made_up_language, quickly
from hypothesis import settings

import morfessor_cat as mc
from morfessor_cat.settings import KINDS

pytest_plugins = ["on_windows"] if os.name == "nt" else []

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=150, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session", autouse=True)
def cache_of_its_own(tmp_path_factory):
    """No test reads or writes the user's cache of ready-made models."""
    os.environ["MORFCAT_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session")
def language():
    return made_up_language()


@pytest.fixture(scope="session")
def trained_once(tmp_path_factory, worker_id):
    """Gives the file of a model that is trained once for all the test processes."""
    folder = tmp_path_factory.getbasetemp()
    folder = folder if worker_id == "master" else folder.parent

    def path_of(name, train):
        path = folder / f"{name}.morfcat"
        with FileLock(f"{path}.lock"):
            if not path.exists():
                train().save(path)
        return path

    return path_of


@pytest.fixture(scope="session")
def english(trained_once):
    """Gives a model of each kind, trained on a small English list."""

    @functools.cache
    def model(kind="cat-map"):
        return mc.load(
            trained_once(kind, lambda: mc.train(english_counts(6000), kind, **quickly(kind)))
        )

    return model


@pytest.fixture(scope="session")
def shipped_file(trained_once):
    return trained_once("shipped", lambda: mc.train(CORPORA / "english.txt"))


@pytest.fixture(scope="session")
def shipped(shipped_file):
    """The model of the README."""
    return mc.load(shipped_file)


@pytest.fixture(scope="session", params=KINDS)
def each_model(request, english):
    return english(request.param)


@pytest.fixture(scope="session")
def model_file(english, tmp_path_factory):
    path = tmp_path_factory.mktemp("models") / "english.morfcat"
    english().save(path)
    return path


@pytest.fixture(scope="session")
def chain_model(english):
    return mc.train(start=english("adaptor"), chains="analyses")


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    path = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "no Chromium on PATH to test the page in"
        )
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=["--disable-gpu", "--disable-quic"]
        )


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="input.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write_file
