"""Words are remembered from call to call, in bounded memory, and that never changes a result."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from helpers import english_counts, run

import morfessor_cat as mc
from morfessor_cat.io.stream import rendering
from morfessor_cat.io.stream.rendering import Fallback, Renderer, Style

WORDS = [word for word in english_counts(3000) if word.isalpha() and word.isascii()]


@pytest.fixture
def asked(monkeypatch):
    """The words that Python is asked to read. With a pattern to protect, that is each new one."""
    words, read = [], Fallback.read
    monkeypatch.setattr(Fallback, "read", lambda self, text: words.append(text) or read(self, text))
    return words


def test_a_second_call_cuts_nothing_again(model_file, asked):
    model = mc.load(model_file)
    for text in ("walked talking", "talking walked\n" * 20_000, "<b>walked</b>", "walked"):
        model.segment_text(text, protect="zz")
    assert asked == ["walked", "talking", "walked"]


def test_a_full_memory_forgets_the_words_out_of_use(english, asked, monkeypatch):
    monkeypatch.setattr(rendering, "REMEMBERED_TOKENS", 100)
    renderer = Renderer(english()._segmenter, "", Style(protect=("zz",)))
    for word in [*WORDS[:500], WORDS[499], WORDS[0]]:
        renderer.render_text(f"unexpectedly {word}")
    assert asked == ["unexpectedly", *WORDS[:500], WORDS[0]]


@pytest.mark.parametrize("style", [Style(), Style("jsonl"), Style(sample=True, temperature=5)])
def test_forgetting_changes_nothing(english, style, monkeypatch):
    def rendered():
        text = " ".join(f"{a}, {b}" for a, b in zip(WORDS, WORDS[:50] * 60, strict=False))
        return b"".join(Renderer(english()._segmenter, "", style).render([text.encode()]))

    expected = rendered()
    monkeypatch.setattr(rendering, "REMEMBERED_TOKENS", 100)
    assert rendered() == expected


@pytest.mark.parametrize("marker", ["@@ ", " +", "+ ++"])
def test_a_text_of_any_length_is_cut_as_a_stream_is(english, marker):
    lines = "", "Walked, \ud800walked", "a@@ b+ ++ +walked", '<a href="walked talked">walked', "<"
    renderer = Renderer(english()._segmenter, english()._learned.letters, Style(marker=marker))
    for text in [*lines, *(f"{line}\n" * times for line in lines for times in (300, 7000))]:
        streamed = b"".join(renderer.render([text.encode("utf-8", "surrogatepass")]))
        expected = streamed.decode("utf-8", "surrogatepass")
        assert english().segment_text(text, marker=marker) == expected


def test_threads_share_a_model_that_remembers(english, model_file):
    model = mc.load(model_file)
    texts = [" ".join(WORDS[at : at + size]) for at in range(0, 2000, 50) for size in (5, 900)]
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(model.segment_text, texts))
    assert found == list(map(pickle.loads(pickle.dumps(model)).segment_text, texts))


def test_each_file_of_a_folder_gets_the_samples_that_it_would_alone(model_file, write, tmp_path):
    paths = [write(" ".join(WORDS[2000:2200]), name) for name in ("a.txt", "b.txt")]
    flags = "-l", model_file, "--sample", "--temperature", 5
    run("segment", *flags, *paths, "-o", f"{tmp_path}/out/")
    results = [(tmp_path / "out" / path.name).read_text("utf-8") for path in paths]
    both = run("segment", *flags, *paths).out
    assert results[0] == results[1] and both.startswith(results[0]) and both != 2 * results[0]
