import json
import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from helpers import CORPORA, english_counts, random_starts, random_words
from in_process import run

import morfessor_cat as mc
from morfessor_cat.core.decoding.lattice import Candidates
from morfessor_cat.core.native.strings import Strings
from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.models.referee.evidence import ListEvidence
from morfessor_cat.models.referee.judging import judge
from morfessor_cat.models.referee.morph_evidence import MorphEvidence
from morfessor_cat.models.referee.network import shipped_network
from morfessor_cat.models.referee.places import Places
from morfessor_cat.models.referee.vote_evidence import Votes, vote_evidence
from morfessor_cat.models.referee.word_evidence import has_counts, word_evidence

SIMPLE = """mother because find they paper hand corner father brother water never under after other
number summer winter dinner finger letter river silver weather king thing ring spring bring family
early party city body story money country army baby happy study need speed hundred bed this class
forest honest rest best history office table little people answer order power member read reason
until island garden kitchen open often seven window yellow doctor music stone store time there"""


def random_votes(words):
    starts = [random_starts(words, seed) * 1.0 for seed in range(5)]
    return Votes(starts[0], starts[1], starts[2:])


def test_the_evidence_of_other_words_is_what_a_search_of_the_list_finds():
    words = random_words(0, count=80)
    votes = random_votes(words)
    pooled, places = votes.pooled(), Places(words)
    evidence = dict(vote_evidence(places, votes)) | dict(word_evidence(places))
    counts = dict(zip(words.spellings, words.counts.tolist(), strict=True))
    gaps = {
        first + at: (word[:at], word[at:])
        for word, first in zip(words.spellings, words.strings.offsets.tolist(), strict=False)
        for at in range(1, len(word))
    }
    for position, (head, tail) in gaps.items():
        for name, is_alike in (
            ("same head", lambda h, t, head=head: h == head),
            ("same tail", lambda h, t, tail=tail: t == tail),
            ("1 and 3 letters", lambda h, t, own=(head[-1], tail[:3]): (h[-1], t[:3]) == own),
        ):
            others = [pooled[p] for p, sides in gaps.items() if p != position and is_alike(*sides)]
            wanted = (sum(others) + pooled[position] / 2) / (len(others) + 0.5)
            assert evidence[f"other words: {name}"][position] == pytest.approx(wanted)
        assert evidence["words: tail"][position] == (tail in counts)
        ratio = np.log(counts[head] / counts[head + tail]) if head in counts else 0
        assert evidence["counts: head"][position] == pytest.approx(ratio)


def test_the_evidence_does_not_depend_on_which_letters_a_language_has():
    words = WordList.from_counts(english_counts(700))
    renamed = np.random.default_rng(0).permutation(len(words.alphabet.units)).astype(np.int32)
    other = replace(words, strings=Strings(renamed[words.strings.units], words.strings.offsets))
    referee = shipped_network()
    names = list(referee.cut_names), list(referee.morph_names)
    mine, theirs = (ListEvidence(w, random_votes(words)) for w in (words, other))
    assert mine.names() == names
    scores = [referee.scores(e.rows(np.arange(len(words)), *names)) for e in (mine, theirs)]
    assert scores[0] == pytest.approx(scores[1], abs=0.01)


@pytest.mark.parametrize(("bare_stems", "share"), [([], 0), (["walk"], 2 / 5)])
def test_the_referee_sees_how_often_a_language_s_stems_are_words(bare_stems, share):
    words = WordList.from_counts(
        dict.fromkeys(["walks", "walked", "talks", "talked", *bare_stems], 1)
    )
    cuts = np.array([at in (0, 4) for word in words.spellings for at in range(len(word))], float)
    evidence = ListEvidence(words, Votes(cuts, cuts, [cuts]))
    rows = evidence.rows(np.arange(len(words)), ["language: free stems"], [])
    assert rows.cuts == pytest.approx(share)


def test_a_few_repeated_words_do_not_make_a_list_one_with_counts():
    bare = dict.fromkeys(english_counts(500), 1)
    assert not has_counts(WordList.from_counts(bare | {"-": 90, "the": 2, "non": 7}))
    assert has_counts(WordList.from_counts(english_counts(500)))


def test_everyday_words_come_out_as_a_reader_would_cut_them(shipped):
    assert (shipped.kind, shipped.settings["refine"]) == ("cat-map", True)
    cut = [word for word in SIMPLE.split() if shipped.segment(word) != [word]]
    assert len(cut) < 0.05 * len(SIMPLE.split())
    assert not {"mother", "because", "find", "they", "history"} & set(cut)
    for morphs in ("walk ed", "play er s", "kind ness", "un expect ed ly", "re paint ing"):
        assert shipped.segment(morphs.replace(" ", "")) == morphs.split()


def test_only_one_of_two_rival_cuts_is_made(shipped):
    for word in ("boxes", "provides", "figures", "measures", "movements", "statement"):
        assert "e" not in shipped.segment(word)


def test_counts_keep_common_words_whole():
    counted = WordList.from_counts(english_counts(3000))
    bare, votes = replace(counted, counts=np.ones_like(counted.counts)), random_votes(counted)
    commonest = np.flatnonzero(counted.head(100).strings.whole() == 0)
    cuts = [
        judge(words, votes).weighed(words.strings).cut_probabilities[commonest].sum()
        for words in (counted, bare)
    ]
    assert cuts[0] < 0.7 * cuts[1]


def test_a_short_text_is_enough_to_find_the_endings():
    model = mc.train(CORPORA / "story.txt")
    found = [model.segment(word) for word in ("the", "walked", "turning", "sailors")]
    assert found == [["the"], ["walk", "ed"], ["turn", "ing"], ["sailor", "s"]]


def test_a_short_list_is_cut_much_alike_with_any_seed():
    counts = dict(list(english_counts(12_000).items())[::20])
    one, other = (mc.train(counts, seed=seed) for seed in (1, 2))
    assert sum(one.segment(word) != other.segment(word) for word in counts) < 0.05 * len(counts)


def test_one_threshold_moves_the_cuts_whose_probabilities_are_shown(model_file):
    text, cuts = " ".join(english_counts(7000)), {}
    for threshold in (0.1, 0.8):
        flags = "--format", "jsonl", "--cut-threshold", threshold
        lines = run("segment", "-l", model_file, *flags, stdin=text).out.splitlines()
        records = list(map(json.loads, lines))
        assert all(len(r["cut_probabilities"]) == len(r["morphs"]) - 1 for r in records)
        assert min(p for r in records for p in r["cut_probabilities"]) >= threshold
        cuts[threshold] = {(r["word"], start) for r in records for start, _ in r["offsets"]}
    assert cuts[0.8] < cuts[0.1]
    coarse = mc.train(start=model_file, cut_threshold=0.8)
    assert [coarse.segment(r["word"]) for r in records] == [r["morphs"] for r in records]


def test_words_too_long_for_the_sampler_get_the_paper_s_model(caplog):
    assert not mc.train({"ab" * 30: 1, "cd" * 40: 2}).settings["refine"]
    assert "not refined" in caplog.text


@pytest.mark.parametrize("threshold", [None, 0.1])
def test_no_way_of_cutting_brings_crumbs(shipped, threshold):
    model = mc.train(start=shipped, cut_threshold=threshold) if threshold else shipped
    words = [word for word in list(english_counts(30_000))[::15] if word.isalpha()]
    words += [word + "es" for word in words[:300]]
    generator = random.Random(0)
    for cut in (model.segment, lambda word: model.sample(word, generator)):
        crumbled = [m for m in map(cut, words) if any(len(a + b) == 2 for a, b in pairwise(m))]
        assert len(crumbled) < 0.02 * len(words)


def test_the_evidence_on_a_morph_counts_its_uses_in_other_words():
    words = WordList.from_counts({"walks": 9, "talks": 8, "walked": 7, "walk": 6})
    guesses = words.strings.whole() * 1.0
    guesses[[4, 9, 14]] = 1, 0.5, 1
    morphs = Candidates(words.strings, guesses)
    found = dict(MorphEvidence(words, morphs, guesses).of(morphs.morphs_of(np.array([0]))))
    # The candidates of `walks` are walk, walks and s.
    assert np.expm1(found["uses: as first"]) == pytest.approx([1, 0, 0], abs=0.01)
    assert np.expm1(found["uses: as last"]) == pytest.approx([0, 0, 0.5], abs=0.01)
    assert found["words: is an uncut one"] == pytest.approx([1, 0, 0], abs=0.01)
