"""The file of answers: any -A file stays one, and keeps its rows."""

import gzip
import os
import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from morfessor_cat.apps.teaching.answers import AnswerFile, ChangedError
from morfessor_cat.core.text.spelling import Spelling
from morfessor_cat.errors import MorfcatError
from morfessor_cat.io.corpus.gold import read_analyses
from morfessor_cat.io.files.reader import AUTOMATIC, Decoding
from morfessor_cat.models.training.words import cuts_of

PLAIN = "walked\twalk ed\ncats\tcat s\n"
LAYOUTS = {
    "plain": (PLAIN, "dogs\tdog s\n"),
    "windows": (PLAIN.replace("\n", "\r\n"), "dogs\tdog s\r\n"),
    "no last line end": (PLAIN.strip(), "\ndogs\tdog s\n"),
    "a faulty row": (PLAIN + "dogs\tcat s\n", "dogs\tdog s\n"),
    "empty": ("", "dogs\tdog s\n"),
    "a comment alone": ("# mine\n", "dogs\tdog s\n"),
    "a header alone": ("word,morphs\n", "dogs,dog s\n"),
    "spaces": ("walked walk ed\ncats cat s\n", "dogs dog s\n"),
    "hyphens": ("walked;walk-ed\ncats;cat-s\n", "dogs;dog-s\n"),
    "plus signs": ("walked\twalk + ed\ncats\tcat + s\n", "dogs\tdog + s\n"),
    "quotes": ('"walked","walk ed"\n"cats","cat s"\n', "dogs,dog s\n"),
    "alternatives": ("walked\twalk ed, walked\ncats\tcat s, cats\n", "dogs\tdog s\n"),
    "more columns": (
        "id\tword\tgloss\tmorphs\n1\twalked\tgo.PST\twalk ed\n2\tcats\tcat.PL\tcat s\n",
        "\tdogs\t\tdog s\n",
    ),
    "morphs first": ("morphs\tword\nwalk ed\twalked\ncat s\tcats\n", "dog s\tdogs\n"),
}


def opened(path, decoding=AUTOMATIC):
    return AnswerFile(str(path), Spelling(), decoding)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_answer_is_added_in_the_layout_of_the_file(layout, write):
    before, added = LAYOUTS[layout]
    answers = opened(path := write(before))
    answers.put("dogs", (3,), None)
    assert path.read_bytes().decode() == before + added
    assert read_analyses(path, skip_faults=True)["dogs"] == [["dog", "s"]]
    answers.put("dogs", None, (3,))
    assert path.read_bytes().decode().strip() == before.strip()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_encoding_is_kept(encoding, write):
    path = write(("cafés\tcafé s\n" + PLAIN).encode(encoding))
    opened(path, Decoding("cp1252")).put("naïver", (4,), None)
    assert path.read_bytes() == f"cafés\tcafé s\n{PLAIN}naïver\tnaïv er\n".encode(encoding)


def test_bytes_that_are_passed_over_stay_in_the_file(write):
    path = write(before := PLAIN.encode() + b"# caf\xe9 \0\n")
    opened(path, Decoding("utf-8", "ignore")).put("dogs", (3,), None)
    assert path.read_bytes() == before + b"dogs\tdog s\n"


def test_a_compressed_file_stays_so(write):
    path = write(gzip.compress(PLAIN.encode()), "known.tsv.gz")
    opened(path).put("dogs", (3,), None)
    assert gzip.decompress(path.read_bytes()).decode() == PLAIN + "dogs\tdog s\n"


def test_a_letter_that_the_encoding_lacks_is_refused(write):
    path = write(before := "cafés\tcafé s\n".encode("cp1252"))
    with pytest.raises(MorfcatError, match="Save it as UTF-8"):
        opened(path, Decoding("cp1252")).put("ŋas", (2,), None)
    assert path.read_bytes() == before


@pytest.mark.parametrize("layout", [name for name in LAYOUTS if "walk" in LAYOUTS[name][0]])
def test_a_correction_changes_only_the_morphs_of_its_row_and_can_be_undone(layout, write):
    before = LAYOUTS[layout][0]
    answers = opened(path := write(before))
    old_rows = answers.put("Walked", (3,), (4,))
    corrected = re.sub(r"walk( \+ | |-)ed(, walked)?", r"wal\1ked", before)
    assert path.read_bytes().decode().strip() == corrected.strip()
    answers.put("Walked", (4,), (3,), old_rows)
    assert path.read_bytes().decode().strip() == before.strip()


def test_a_whole_word_is_cut_in_its_own_column(write):
    before = "word,morphs,note\nwalked,walk-ed,\ncats,cat-s,\ndogs,dogs,not hot dogs\n"
    opened(path := write(before)).put("dogs", (3,), ())
    assert path.read_text() == before.replace("dogs,not", "dog-s,not")


def test_only_rows_that_disagree_are_a_problem(write):
    rows = PLAIN + "Cats\tCat s\ndogs\tdog s, dogs\nWalked\tWa lked\n"
    ((message, word),) = opened(write(rows)).read().problems
    assert word == "walked" and "line 1 has walk ed and line 5 has Wa lked" in message


def test_an_answer_for_a_row_that_has_changed_is_refused(write):
    answers = opened(path := write(PLAIN))
    for word, was in ("cats", None), ("cats", (1,)), ("dogs", (3,)):
        with pytest.raises(ChangedError):
            answers.put(word, (2,), was)
    assert path.read_text() == PLAIN


def test_runs_that_write_at_once_lose_nothing(write):
    path, words = write(PLAIN), [f"{a}{b}s" for a in "bcdf" for b in "aeio"]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda word: opened(path).put(word, (2,), None), words))
    assert read_analyses(path).keys() == {"walked", "cats", *words}


def test_rows_that_an_editor_adds_meanwhile_are_kept(write):
    answers = opened(path := write(PLAIN))
    path.write_text(PLAIN + "birds\tbird s\n")
    answers.put("dogs", (3,), None)
    assert (
        list(read_analyses(path))
        == list(answers.read().known)
        == ["walked", "cats", "birds", "dogs"]
    )


@pytest.mark.parametrize("before", ["", PLAIN, LAYOUTS["quotes"][0]])
@pytest.mark.parametrize(
    "morphs",
    [["word"], ["form", "s"], ["a,b", "c"], ['a"', "b"], ["x", "-", "ray"], ["12"], ["किताब", "ों"]],
)
def test_an_odd_word_reads_back(before, morphs, write):
    opened(path := write(before)).put("".join(morphs), cuts_of(morphs, Spelling()), None)
    assert read_analyses(path)["".join(morphs)] == [morphs]


def test_a_full_disk_loses_nothing_and_the_answer_can_be_given_again(write, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    answers = opened(path := write(PLAIN))
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        with pytest.raises(MorfcatError, match="Free some disk space"):
            answers.put("dogs", (3,), None)
    assert (path.read_text(), os.listdir(path.parent)) == (PLAIN, [path.name])
    assert "dogs" not in answers.read().known
    answers.put("dogs", (3,), None)
    assert "dogs" in read_analyses(path)


def test_a_file_with_tiers_is_read_but_not_added_to(write):
    answers = opened(write("\\ref 1\n\\tx cats  walked\n\\mb cat -s walk -ed\n\n" * 3))
    assert answers.read().known["cats"] == (3,)
    with pytest.raises(MorfcatError, match="with a new file"):
        answers.check_writable()
