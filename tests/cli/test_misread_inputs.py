"""A command honours each flag and file that it is given, or says why it cannot."""

import subprocess
import sys

import pytest
from helpers import command
from in_process import error_of, run

import morfessor_cat as mc


@pytest.fixture
def model(write):
    return write("1 walk + ed\n1 yester + day\n", "model")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_glosses_are_cut_only_if_the_user_insists(encoding, model, write):
    path = write("\\tx walked\n\\ge yesterday\n".encode(encoding))
    assert "morfcat-gloss" in error_of("segment", "-l", model, path)
    output = run("segment", "-l", model, path, "--input-format", "text").stdout
    assert "yester@@ day" in output.decode(encoding)


def test_no_file_is_segmented_in_place_if_its_bytes_would_change(model, write):
    path = write(b"walked \xa2\xcc\n")
    assert "other bytes" in error_of(
        "segment", "-l", model, path, "-o", path, "-e", "big5", status=2
    )


def test_the_columns_of_lemmas_can_be_named(write):
    lemma_first, keys = write("go\twent\ngo\tgoes\n", "gold"), write("went\ta\ngoes\ta\n")
    flags = "--word-column", 2, lemma_first, keys
    assert run("evaluate", "--metric", "lemmas", *flags).out.endswith("1.0000\n")
    assert "does not apply" in error_of("evaluate", "--metric", "families", *flags, status=2)


@pytest.mark.skipif(sys.platform == "win32", reason="It has no /dev/stdout.")
def test_a_log_is_added_to(write):
    with open(log := write("old\n", "log"), "ab") as stream:
        subprocess.run(command("join", "-o", "/dev/stdout"), input=b"ne@@ w\n", stdout=stream)
    assert log.read_text() == "old\nnew\n"


def test_the_cause_is_named(write):
    with pytest.raises(mc.MorfcatError, match="word is empty"):
        mc.train(["a b"], annotations={"": []})
    with pytest.raises(mc.MorfcatError, match="--affixes"):
        mc.train(["a b"], affixes=write("###SUFFIXES###\ned\n"))
