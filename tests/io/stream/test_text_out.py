import json
import random
import re
import subprocess

import pytest
from helpers import CORPORA, command, english_counts, made_up_language
from hypothesis import given
from hypothesis import strategies as st
from in_process import error_of, run

import morfessor_cat as mc
from morfessor_cat.core.text.markers import Marker
from morfessor_cat.io.corpus.gold import read_analyses
from morfessor_cat.io.stream.rendering import Renderer, Style
from morfessor_cat.values import unescape

MARKERS = ["@@ ", "+ ", " +", "+ +", "@@ @@", "￭ ", " ##"]
BITS = [
    "walked",
    "Cats",
    "@",
    "@@",
    "+",
    "#",
    "￭",
    "\\",
    " ",
    " ",
    "\n",
    "\r",
    "\t",
    "é",
    "-",
    "\x00",
]
TEXTS = st.lists(st.sampled_from(BITS), max_size=14).map("".join) | st.text(max_size=30)
AWKWARD = "\n  Walked,\tcats\xa0JUMPING\u2028cafe\u0301s\x85  \r\n\r\nplayed@@ twice\rİstanbul’s"


@pytest.fixture(scope="module")
def symbol_model():
    """Its language writes some letters as the signs of markers."""
    spelling = str.maketrans("qefu", "+@#'")
    return mc.train(
        {word.translate(spelling): 1 for word in made_up_language()} | {"'a": 1, "'e": 1, "'o": 1}
    )


def in_pieces(data, seed):
    text, generator = data.decode(), random.Random(seed)
    ends = sorted(generator.randint(0, len(text)) for _ in range(4))
    return [text[a:b].encode() for a, b in zip([0, *ends], [*ends, None], strict=True) if text[a:b]]


@given(text=TEXTS, marker=st.sampled_from(MARKERS), seed=st.integers(0, 99))
@pytest.mark.parametrize("symbols", [False, True])
def test_join_undoes_segment_however_the_stream_is_cut(
    english, symbol_model, symbols, text, marker, seed
):
    model = symbol_model if symbols else english()
    text = text.replace("walked", "bakid+@") if symbols else text
    renderer = Renderer(model._segmenter, model._learned.letters, Style(marker=marker))
    segmented = b"".join(renderer.render(in_pieces(text.encode(), seed)))
    assert segmented.decode() == model.segment_text(text, marker=marker)
    assert b"".join(Marker(marker).undo(in_pieces(segmented, seed))) == text.encode()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_the_commands_give_back_the_very_bytes(model_file, encoding):
    data = AWKWARD.encode(encoding)
    segmented = run("segment", "-l", model_file, stdin=data).stdout
    assert "Walk@@ ed," in segmented.decode(encoding)
    assert segmented.decode(encoding).replace("@@ ", "") == AWKWARD.replace("@@ ", "@@\\ ")
    assert run("join", stdin=segmented).stdout == data


def test_legacy_and_undecodable_bytes_come_back_too(model_file):
    latin = (CORPORA / "finnish.txt").read_text("utf-8")[:5000].encode("latin-1")
    for data, flags in (
        (latin, ()),
        (random.Random(0).randbytes(3000) + b" walked ", ("--errors", "surrogateescape")),
    ):
        segmented = run("segment", "-l", model_file, *flags, stdin=data).stdout
        assert b"@@ " in segmented
        assert run("join", stdin=segmented).stdout == data


@pytest.mark.parametrize(
    ("marker", "expected"), [("+", "walk+ ed"), ("+m", "walk +ed"), ("+ +", "walk+ +ed")]
)
def test_marker_styles(model_file, marker, expected):
    assert run("segment", "-l", model_file, "--marker", marker, stdin="walked").out == expected
    assert run("join", "--marker", marker, stdin=expected).out == "walked"


def test_the_kernels_short_cut_equals_the_long_way(each_model):
    words = [*list(filter(str.isalpha, english_counts(9000)))[::7], "naïvely", "Ünwalked", "猫s"]
    assert each_model.segment_text(" ".join(words)) == " ".join(
        "@@ ".join(leaf.text for leaf in each_model.parse(word).leaves()) for word in words
    )


def test_learned_letters_stay_inside_their_words(symbol_model):
    assert symbol_model.segment_text("(z'bakidi+)") == "(z'@@ bakid@@ i+)"
    text = " ".join(word.replace("a", "+") + "," for word in made_up_language())
    assert mc.train([text]).segment_text("b+kidiq,") == "b+kid@@ iq,"


def test_numbers_addresses_and_tags_stay_whole(english, model_file, write):
    kept = "3.14 1,000 1990s https://a.org/walked?x=1 www.walked.fi walked@a.org <walked> [walked]"
    assert english().segment_text(kept) == kept
    assert [english().segment(token) for token in kept.split() if token != "1990s"] == [
        [token] for token in kept.split() if token != "1990s"
    ]
    protect = "--protect", r"#\w+", "--protect", write("Played\n")
    text = "#walked played, walked"
    assert run("segment", "-l", model_file, *protect, stdin=text).out == "#walked played, walk@@ ed"
    table = run(
        "segment", "-l", model_file, *protect, "--format", "tsv", stdin="#walked played"
    ).out
    assert table == "#walked\t#walked\nplayed\tplayed\n"
    assert "regular expression" in error_of("segment", "-l", model_file, "--protect", "(", status=2)


def test_formats(model_file):
    def output(*flags):
        return run("segment", "-l", model_file, *flags, stdin=" Walked\n\ndogs, ").out

    assert output("--format", "tsv") == "Walked\tWalk ed\ndogs,\tdog s ,\n"
    assert output("--tags") == " Walk/STM ed/SUF\n\ndog/STM s/SUF, "
    assert output("--stems") == " Walk\n\ndog, "
    record = json.loads(output("--format", "jsonl").splitlines()[0])
    assert -30 < record.pop("log_probability") < 0
    assert record.pop("cut_probabilities") == [pytest.approx(0.85, abs=0.15)]
    assert record == {
        "word": "Walked",
        "morphs": ["Walk", "ed"],
        "categories": ["STM", "SUF"],
        "offsets": [[0, 4], [4, 6]],
    }
    assert re.match(r"Walked\tWalk ed\t0\.[5-9]\d*\nWalked\t.*\t.*\ndogs,", output("--nbest", "2"))


def test_samples_are_seeded_whatever_the_jobs(model_file):
    def sample(*flags):
        return run(
            "segment",
            "-l",
            model_file,
            "--sample",
            "--temperature",
            5,
            *flags,
            stdin="reformers " * 50,
        ).out

    assert sample("-r", 1) == sample("-r", 1, "--jobs", 2) != sample("-r", 2)
    assert run("join", stdin=sample()).out == "reformers " * 50


def test_separators_in_words_are_escaped_and_read_back(write, tmp_path):
    spelling = str.maketrans("bdgkqu", "/+[],\\")
    words = [word.translate(spelling) for word in made_up_language()]
    model = mc.train(dict.fromkeys(words, 1))
    model.save(path := tmp_path / "m")
    table = run("segment", "-l", path, "--format", "tsv", "--tags", stdin=" ".join(words)).out
    assert read_analyses(write(table)) == {word: [model.segment(word)] for word in words}
    for line, entry in zip(
        run("lexicon", "-l", path).out.splitlines(), model.lexicon(), strict=True
    ):
        leaves = re.findall(r"((?:\\.|[^][/ \\+,])+)/[A-Z]{3}", line.split("\t")[1])
        assert "".join(map(unescape, leaves)) == entry.morph
    for name in ("morfessor", "flatcat"):
        back = mc.load(write(run("export", "-l", path, "--format", name).out))
        assert sorted(back._learned.words.spellings) == sorted(words)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_line_is_answered_before_the_next_is_sent(model_file, jobs):
    arguments = command("segment", "-l", model_file, "--jobs", jobs)
    with subprocess.Popen(
        arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
    ) as process:
        for line, answer in ((b"a\n", b"a\n"), (b"walked \n", b"walk@@ ed \n")):
            process.stdin.write(line)
            assert process.stdout.readline() == answer


def test_jobs_change_nothing(model_file, write, english):
    text = " ".join(random.Random(0).choices(list(english_counts(9000)), k=500_000))
    path = write(text)
    assert run("segment", "-l", model_file, path, "--jobs", 3).out == english().segment_text(text)
    assert run("count", path, "--jobs", 3).out == run("count", path, "--jobs", 1).out
