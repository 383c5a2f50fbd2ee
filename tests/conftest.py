import functools

import pytest
from helpers import english_counts, made_up_language
from hypothesis import settings

import morfessor_cat as mc
from morfessor_cat.settings import KINDS

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=150, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def language():
    return made_up_language()


@pytest.fixture(scope="session")
def english():
    """Gives a model of each kind, trained once on a small English list."""

    @functools.cache
    def model(kind="cat-map"):
        return mc.train(english_counts(6000), kind, **({"sweeps": 10} if kind == "adaptor" else {}))

    return model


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


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="input.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write_file
