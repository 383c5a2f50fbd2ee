"""Each remedy that a message names is followed here, and must give the right words."""

import gzip
import io
import lzma
import pickle
import re
import shlex
import tarfile
import tempfile
import zipfile

import pytest
from in_process import counts_of, error_of, run

import morfessor_cat as mc

WORDS = {"cats": 1, "dogs": 1}
LIST = "".join(f"{9 - n} {word}\n" for n, word in enumerate(["the", "of", "to", "in", "it"] * 2))
TREEBANK = "1\tcats\tcat\tN\t_\t_\t0\troot\t_\t_\n" * 9


def flags_in(message, flag):
    """The flag with the value that the message gives it."""
    return shlex.split(re.search(rf"(?<!\S){flag} \w[\w,-]*\b", message)[0])


@pytest.mark.parametrize(
    ("content", "flag", "wanted"),
    [
        ("cats\tcat s\ndogs\tdog s\n", "--word-column", WORDS),
        ("1\tcats\tcat s\n1\tdogs\tdog s\n", "--word-column", WORDS),
        ("cats\tkit @@s\t000\ndogs\tpup @@s\t100\n", "--word-column", WORDS),
        ("root,word\ncat,cats\ndog,dogs\n", "--word-column", WORDS),
        ("word\ttext\tidadi\ncats\tsee it\t1\ndogs\tdo it\t1\n", "--word-column", WORDS),
        ("word\ttext\tidadi\nab\tcats dogs\t1\n", "--text-column", WORDS),
        ("1\ta b\tc d\n2\te f\tg h\n", "--text-column", dict.fromkeys("abcdefgh", 1)),
        (b"cats do\0gs\n", "--errors", WORDS),
        (b"cats \xff dogs\n", "--errors", WORDS),
        (b"\xef\xbb\xbfcats \xff dogs\n", "--errors", WORDS),
        (b"cats dogs \xc3", "--errors", WORDS),
        (b"caf\xe9 noir\n", "-e", {"café": 1, "noir": 1}),
        ("1 cat + s\n2 dog\n", "--input-format", {"cat": 1, "s": 1, "dog": 1}),
        ("cats cat s\ndogs dogs\n", "--input-format", {"dogs": 2, "cats": 1, "cat": 1, "s": 1}),
        ('{"text": cats dogs', "--input-format", WORDS | {"text": 1}),
        (LIST + "cats dogs\n", "--input-format", WORDS | dict.fromkeys(LIST.split()[1::2], 2)),
        (
            TREEBANK + "dogs\n",
            "--input-format",
            {"dogs": 1, "cats": 9, "cat": 9, "N": 9, "root": 9},
        ),
    ],
    ids=lambda value: value if str(value).startswith("-") else "",
)
def test_a_flag_with_the_value_that_the_message_gives(content, flag, wanted):
    assert counts_of(content, *flags_in(error_of("count", stdin=content), flag)) == wanted


@pytest.mark.parametrize(
    ("content", "status", "flags", "wanted"),
    [
        ("\\ft cats dogs\n\\nt odd\n", 1, ["--text-column", "ft"], WORDS),
        ("\\tx odd\n\\ft cats dogs\n", 0, ["--text-column", "ft"], WORDS),
        ("# global.columns = ID ORTH\n1\tcats\n2\tdogs\n", 1, ["--text-column", "ORTH"], WORDS),
        ('{"a": "cats", "b": "ab"}\n{"a": "dogs", "b": "cd"}\n', 1, ["--word-column", "a"], WORDS),
        ("word,a,b\ncats,1,70\ndogs,1,9\n", 1, ["--count-column", "a"], WORDS),
        ("word,zipf\ncats,4\ndogs,3\n", 0, ["--count-column", "zipf"], {"cats": 4, "dogs": 3}),
        ("cats\tab\ndogs\tcd\n", 0, ["--text-column", "1"], WORDS),
        ("cats\tab\ndogs\tcd\n", 0, ["--word-column", "1"], WORDS),
        ("2 cats\n" * 20 + "dogs\n", 1, ["--traindata-list"], {"cats": 40, "dogs": 1}),
        ("cats dogs\n".encode("cp500"), 1, ["-e", "cp500"], WORDS),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, list) else "",
)
def test_a_flag_whose_value_the_user_chooses(content, status, flags, wanted):
    assert flags[0] in run("count", stdin=content, status=status).err
    assert counts_of(content, *flags) == wanted


def test_each_rival_encoding_can_be_named():
    data = "pöllö 0.5 1.0\nääni 0.5 1.0\nyö 0.5 1.0\n".encode("cp1252")
    rivals = re.search(r"could be (.*), and", error_of("count", stdin=data))[1].split(" or ")
    readings = [counts_of(data, "-e", name, "--input-format", "text") for name in rivals]
    assert {"pöllö": 1, "ääni": 1, "yö": 1} in readings


def test_a_wrong_encoding_can_be_left_out():
    assert "leave it out" in error_of("count", "-e", "ascii", stdin="café\n")
    assert counts_of("café\n") == {"café": 1}


@pytest.mark.parametrize("flags", [(), ("-e", "utf-32")])
@pytest.mark.parametrize("encoding", ["utf-32-le", "utf-32-be"])
def test_utf32_needs_no_mark(encoding, flags):
    assert counts_of("cats dogs\n".encode(encoding), *flags) == WORDS


@pytest.mark.parametrize("format", [tarfile.USTAR_FORMAT, tarfile.GNU_FORMAT, tarfile.PAX_FORMAT])
@pytest.mark.parametrize("flags", [(), ("--errors", "ignore"), ("-e", "utf-8")])
def test_a_tar_archive_is_to_be_unpacked(format, flags):
    data, member = io.BytesIO(), tarfile.TarInfo("story.txt")
    member.size = 10
    with tarfile.open(fileobj=data, mode="w", format=format) as archive:
        archive.addfile(member, io.BytesIO(b"cats dogs\n"))
    oldest = data.getvalue()[:257] + bytes(8) + data.getvalue()[265:]
    for packed in (
        gzip.compress(data.getvalue()),
        lzma.compress(data.getvalue(), preset=0),
        oldest,
    ):
        assert "a tar archive. Unpack it" in error_of("count", *flags, stdin=packed)


def test_other_files_are_named_with_their_remedy():
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("story.txt", "cats dogs")
    for content, remedy in (
        (data.getvalue(), "Unpack it"),
        (rb"{\rtf1\ansi cats dogs\par}", "RTF document. Open it in a word processor"),
        (b'<?xml version="1.0"?><mediawiki xml:lang="fi"><page>', "MediaWiki dump"),
        (b"ooBinaryFile\x08TextGrid\0\0", "Save it there as a text file"),
    ):
        assert remedy in error_of("count", "--errors", "ignore", stdin=content)


def test_what_wikiextractor_writes_is_read():
    assert (
        counts_of('<doc id="1" url="https://a.org/?id=1" title="A b">\ncats dogs\n</doc>') == WORDS
    )
    assert counts_of('{"id": "1", "url": "a.org", "title": "A b", "text": "cats dogs"}') == WORDS


def test_a_model_is_opened_with_l(write, tmp_path):
    theirs = write("1 cat + s\n3 New York\n2 hot do + g + s\n", "theirs")
    run("train", "-l", theirs, "--model", "baseline", "-s", ours := tmp_path / "ours")
    for model in (theirs, ours):
        assert "Open it with -l in morfcat-segment" in error_of("count", model)
        assert run("segment", "-l", model, stdin="cats").out.replace("@@ ", "") == "cats"
    assert run("segment", "-l", theirs, stdin="cats York dogs").out == "cat@@ s York do@@ g@@ s"
    assert "open it with -l" in error_of("count", stdin=pickle.dumps({}))


def test_a_gold_file_is_given_with_a(write, tmp_path):
    gold, model = write("cats\tca ts\ndogs\tdo gs\n", "gold"), tmp_path / "model"
    assert "with -A, beside a text" in error_of("train", gold, "-s", model)
    run("train", write("cats and dogs"), "-A", gold, "--model", "baseline", "-s", model)
    assert run("evaluate", gold, model).out.endswith("1.0000\n")


def test_underlying_morphemes_are_scored_by_emma(write):
    gold, model = write("cities\tcity s\n", "gold"), write("1 citi + es\n", "model")
    flags = flags_in(error_of("evaluate", gold, model), "--metric")
    assert run("evaluate", gold, model, *flags).out.endswith("1.0000\n")


def test_no_flag_is_advised_for_the_columns_of_predictions(write):
    unclear = write("word\tpredicted\tgold\ncats\tcats\tcat s\n", "unclear")
    clear = write("cats\tcat s\n", "clear")
    assert "--analysis-column" in error_of("evaluate", unclear, clear)
    assert run("evaluate", unclear, clear, "--analysis-column", 3).out.endswith("1.0000\n")
    assert "Keep only two columns" in error_of("evaluate", clear, unclear)


def test_a_list_that_does_not_line_up():
    words = [stem + end for stem in ("cat", "dog", "cow", "hen") for end in ("", "s", "y")]
    rows = [f"{word} 9" if n % 2 else f"7 8 {word}" for n, word in enumerate(words)]
    assert "Save it with tabs" in (message := error_of("count", stdin="\n".join(rows)))
    assert counts_of("\n".join(rows), *flags_in(message, "--input-format")).keys() == set(words)


def test_a_table_in_which_no_column_looks_like_words():
    text = "id,label\na1,cats\na2,dogs\n"
    assert "--word-column" in error_of("count", stdin=text)
    assert counts_of(text, "--word-column", "label") == WORDS


def test_another_temporary_folder(monkeypatch, tmp_path):
    text = f"\\tx cats dogs\n\\ft {'long ' * 300_000}\n"
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    with pytest.raises(mc.MorfcatError, match="set TMPDIR"):
        mc.train([text], "baseline")
    monkeypatch.setattr(tempfile, "tempdir", None)
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    assert counts_of(text) == WORDS
