"""Streams in the scripts whose words are cut inside their grapheme clusters."""

import json
import unicodedata
from itertools import accumulate

import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st
from in_process import run

import morfessor_cat as mc
from morfessor_cat.core.text.markers import Marker
from morfessor_cat.io.stream.rendering import Renderer, Style

# Letters for stems, and then suffixes.
SCRIPTS = {
    "Devanagari": ("कतबघरलसमनद", ["ों", "ें", "ी", "्ता", "ना"]),
    "Bengali": ("কতবঘরলসমনদ", ["ের", "ো", "ৌরা", "টা"]),
    "Gujarati": ("કતબઘરલસમનદ", ["ો", "ીઓ", "ના"]),
    "Tamil": ("கதபவரலசமனட", ["ோடு", "ை", "்கள்"]),
    "Malayalam": ("കതപവരലസമനട", ["ിൽ", "ില്\u200d", "ോട്"]),
    "Thai": ("กตบวรลสมนด", ["ำ", "ี่", "ัน"]),
    "Persian": ("کتبپرلسمند", ["\u200cها", "ها", "ان"]),
    "Latin": ("ktbprlsmnd", ["ed", "\u00ading", "e\u0301s"]),
}
WORDS = [
    letters[a] + letters[(3 * a + b) % 10] + letters[(a + 7 * b + 1) % 10] + letters[b] + suffix
    for letters, suffixes in SCRIPTS.values()
    for a in range(10)
    for b in range(3)
    for suffix in ["", *suffixes]
]
SIGNS = [" ", " ", "\n", "\u200c", "\u200d", "\u00ad", "़", "्", "ा", "@@", "+", "-", "।", "\ufe0f"]
HINDI = "1 किताब + ों\n1 घर + ों\n1 किताब\n1 घर\n1 किताब + ें\n1 चल + ता\n1 लड़क + ि + यों\n"


@pytest.fixture(scope="module")
def model():
    return mc.train(dict.fromkeys(WORDS, 1), jobs=1)


@pytest.fixture(scope="module")
def saved(model, tmp_path_factory):
    model.save(path := tmp_path_factory.mktemp("scripts") / "model")
    return path


def cuts_in_clusters(morphs):
    edges = accumulate(map(len, regex.findall(r"\X", "".join(morphs))))
    return set(accumulate(map(len, morphs))) - set(edges)


@given(
    bits=st.lists(st.sampled_from(WORDS) | st.sampled_from(SIGNS), max_size=8),
    form=st.sampled_from(["NFC", "NFD"]),
    marker=st.sampled_from(["@@ ", " +", "+ +"]),
    size=st.integers(1, 30),
    whole_clusters=st.booleans(),
)
def test_join_undoes_segment(model, bits, form, marker, size, whole_clusters):
    text = unicodedata.normalize(form, "".join(bits))
    chunks = [text[at : at + size].encode() for at in range(0, len(text), size)]
    style = Style(marker=marker, whole_clusters=whole_clusters)
    segmented = Renderer(model._segmenter, model._learned.letters, style).render(chunks)
    assert b"".join(Marker(marker).undo(segmented)) == text.encode()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_the_commands_cut_each_script_and_give_it_back(saved, encoding):
    data = " ".join(WORDS).encode(encoding)
    segmented = run("segment", "-l", saved, stdin=data).stdout
    for name, (letters, _) in SCRIPTS.items():
        sign = r"\p{M}" if name not in ("Persian", "Latin") else ""
        assert regex.search(rf"[{letters}]@@ {sign}", segmented.decode(encoding)), name
    assert run("join", stdin=segmented).stdout == data


@pytest.mark.parametrize("flags", [(), ("--nbest", 3), ("--sample", "--temperature", 9)], ids=str)
def test_whole_clusters_drops_just_the_cuts_inside_them(saved, flags):
    def records(*more):
        words = " ".join(WORDS[::7])
        result = run("segment", "-l", saved, "--format", "jsonl", *flags, *more, stdin=words)
        return list(map(json.loads, result.out.splitlines()))

    fine, whole = records(), records("--whole-clusters")
    assert any(cuts_in_clusters(record["morphs"]) for record in fine)
    for before, after in zip(fine, whole, strict=True):
        for record in (before, after):
            assert [record["word"][a:b] for a, b in record["offsets"]] == record["morphs"]
            assert len(record["categories"]) == len(record["morphs"])
        ends = [end for _, end in before["offsets"]]
        kept = [end not in cuts_in_clusters(before["morphs"]) for end in ends]
        assert [end for _, end in after["offsets"]] == [
            e for e, k in zip(ends, kept, strict=True) if k
        ]
        shares = zip(before.get("cut_probabilities", []), kept, strict=False)
        assert after.get("cut_probabilities", []) == [share for share, keep in shares if keep]
        options = [tuple(option["morphs"]) for option in after.get("nbest", [])]
        assert len(set(options)) == len(options)
        assert options[:1] in ([], [tuple(after["morphs"])])
        assert not any(map(cuts_in_clusters, options))


def test_whole_clusters_in_the_other_formats(write):
    def output(*flags):
        return run("segment", "-l", write(HINDI), *flags, stdin="किताबों चलता").out

    assert output() == "किताब@@ ों चल@@ ता"
    assert output("--whole-clusters") == "किताबों चल@@ ता"
    assert output("--whole-clusters", "--format", "tsv") == "किताबों\tकिताबों\nचलता\tचल ता\n"
    assert output("--whole-clusters", "--tags").startswith("किताबों/STM चल/STM ता/")
    assert output("--stems").split()[0] == "किताब"
    assert output("--whole-clusters", "--stems").split()[0] == "किताबों"
    rows = output("--whole-clusters", "--nbest", 32).splitlines()
    assert sum(float(row.split("\t")[2]) for row in rows) == pytest.approx(2, abs=1e-4)


@pytest.mark.parametrize("name", ["morfessor", "flatcat"])
def test_exports_keep_the_finer_cuts_and_the_dotless_i(name, write):
    def exported(model):
        return mc.load(write(run("export", "-l", write(model), "--format", name).out, "export"))

    assert exported(HINDI).segment("किताबों") == ["किताब", "ों"]
    assert exported("1 ısı + lar\n1 iş + ler\n1 kapı + lar\n").segment("ISILAR") == ["ISI", "LAR"]


def test_an_export_has_final_sigmas(write):
    mc.train(["λόγος", "ΔΡΌΜΟΣ"], "baseline").save(path := write(""))
    rows = run("export", "-l", path, "--format", "morfessor").out.splitlines()[1:]
    assert sorted(row[2:].replace(" + ", "") for row in rows) == ["δρόμος", "λόγος"]
