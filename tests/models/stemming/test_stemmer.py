import pickle
import random
import unicodedata
import zlib
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import numpy as np
import pytest
from helpers import ROOT, english_counts, made_up_stems
from hypothesis import given
from hypothesis import strategies as st

import morfessor_cat as mc
from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.models.stemming import links
from morfessor_cat.models.stemming.accents import bare
from morfessor_cat.models.stemming.learning import learn_stems
from morfessor_cat.models.stemming.stemmer import Stemmer


@pytest.fixture(scope="module")
def words():
    return WordList.from_counts(english_counts(30_000))


@pytest.fixture(scope="module")
def stemmer(words):
    return Stemmer(learn_stems(words), words, "-")


@pytest.mark.parametrize("counts", [{"a": 1}, {"cat": 2, "cats": 1}, {"42": 1}, {"\u0301": 1}])
def test_a_list_too_short_for_any_rule_leaves_words_alone(counts):
    model = pickle.loads(pickle.dumps(mc.train(counts, "baseline")))
    assert model.stemmer().stemWords(["Cats", "dogs", ""]) == ["cats", "dogs", ""]


def test_inflected_forms_share_a_key_that_is_a_word(stemmer):
    forms = [
        "run",
        "runs",
        "running",
        "Running",
        "RUNS",
        "city",
        "cities",
        "walked",
        "stopped",
        "used",
        "making",
    ]
    keys = ["run", "run", "run", "run", "run", "city", "city", "walk", "stop", "use", "make"]
    assert stemmer.stemWords(forms) == keys


@pytest.mark.parametrize("pair", ["us use", "car care", "corn corner", "her here", "win wine"])
def test_look_alikes_stay_apart(stemmer, pair):
    assert len(set(stemmer.stemWords(pair.split()))) == 2


def test_an_unseen_word_gets_the_key_of_its_listed_relatives(stemmer, words):
    unseen = {"giraffes": "giraffe", "shepherding": "shepherd", "e-mails": "e-mail"}
    unseen = {word: key for word, key in unseen.items() if key.split("-")[-1] in words.spellings}
    assert len(unseen) > 1 and not set(unseen) & set(words.spellings)
    assert stemmer.stemWords(unseen) == list(unseen.values())


@pytest.mark.parametrize(
    "forms",
    [
        "blorf blorfs blorfed blorfing",
        "glompade glompades glompaded glompading",
        "trandify trandifies trandified",
        "zup zups zupped zupping",
    ],
)
def test_unseen_relatives_share_a_key(stemmer, forms):
    assert len(set(stemmer.stemWords(forms.split()))) == 1


def test_numbers_and_addresses_are_only_folded(stemmer):
    tokens = ["3.14", "2010", "http://example.org/Cats", "x" * 1000, "-", "🙂"]
    assert stemmer.stemWords(tokens) == [token.lower() for token in tokens]


def inflected(forms_of):
    """A stemmer for a made-up language, and the forms of each stem. The last five are unseen."""
    generator = random.Random(0)
    paradigms = list(map(forms_of, made_up_stems(405)))
    counts = {}
    for forms in paradigms[:-5]:
        weight = generator.paretovariate(0.7) * 30
        counts |= {f: int(weight * generator.uniform(1, 2) / n) for n, f in enumerate(forms, 1)}
    words = WordList.from_counts(counts)
    return Stemmer(learn_stems(words), words, "-"), paradigms


LANGUAGES = {
    "prefixes": lambda stem: [stem, "mem" + stem, "di" + stem, "ber" + stem],
    "both sides": lambda stem: (
        [stem + "en", stem + "t", "ge" + stem + "en"]
        if stem < "m"
        else [stem + "en", stem + "st", "ge" + stem + "t"]
    ),
    "accents": lambda stem: [stem + "ón", stem + "ones", stem + "onito"],
    "hangul": lambda stem: [
        "".join(chr(0xAC00 + 28 * (ord(c) * 19 % 399)) for c in stem[:4] + stem[-1]) + ending
        for ending in ("가", "간", "갑니다")
    ],
}


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_paradigm_is_one_group_however_it_is_marked(language):
    stemmer, paradigms = inflected(LANGUAGES[language])
    keys = [set(stemmer.stemWords(forms)) for forms in paradigms[:-5]]
    assert sum(len(own) == 1 for own in keys) > 0.9 * len(keys)
    assert len(set().union(*keys)) > 0.9 * len({forms[0] for forms in paradigms[:-5]})
    for word in paradigms[0] + paradigms[-1]:
        key = stemmer.stemWord(word)
        assert key == stemmer.stemWord(unicodedata.normalize("NFD", word))
        assert unicodedata.is_normalized("NFC", key)


def test_a_language_of_single_syllables_keeps_its_tones_and_codas():
    generator = random.Random(0)
    parts = (
        "b d h k l m n s t v x ch kh ng th tr",
        "a á à ả e é è o ó ò u ú ù i í uo uó",
        "n m t c ng ",
    )
    syllables = map("".join, product(*(part.split(" ") for part in parts)))
    words = WordList.from_counts({word: int(generator.paretovariate(0.4)) for word in syllables})
    assert len(set(learn_stems(words).keys)) > 0.8 * len(words)


def test_a_doubled_word_is_a_form_of_the_single_one(stemmer):
    assert stemmer.stemWords(["child-child", "so-so", "one-two"]) == ["child", "so-so", "one-two"]


def test_it_takes_what_pystemmer_takes_and_explains_the_rest(stemmer):
    assert stemmer.stemWords(iter([b"cities", np.str_("cities")])) == [b"city", "city"]
    with pytest.raises(TypeError, match="call stemWord"):
        stemmer.stemWords("cities")
    with pytest.raises(TypeError, match="not NoneType"):
        stemmer.stemWord(None)


def test_a_pickled_copy_gives_the_same_keys_on_many_threads(stemmer, words):
    asked = [word + ending for word in words.spellings[:500] for ending in ("", "és", "-s")]
    copy = pickle.loads(pickle.dumps(stemmer.stemWords))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(copy, [asked] * 8)) == [stemmer.stemWords(asked)] * 8


def slow_keys(stemmer, words, asked):
    """The steps of `Stemmer`, with strings and loops."""
    table, spellings = stemmer.table, words.spellings
    pieces = np.split(table.affixes.units, table.affixes.offsets[1:-1])
    affixes = ["", *("".join(map(chr, piece)) for piece in pieces)]
    listed = {bare(w): i for i, w in reversed(list(enumerate(spellings)))}
    listed |= {w: i for i, w in enumerate(spellings)}
    sizes, to_drop = np.bincount(table.keys), {affixes[e]: n for e, n in table.endings.tolist()}
    rules = [(*(affixes[a] for a in rule[:4]), rule[4]) for rule in table.rules.tolist()]

    def key(word):
        if word in listed:
            return spellings[table.keys[listed[word]]]
        word = bare(word)
        for round in range(3):
            relatives = (
                front + word[len(prefix) : len(word) - len(suffix)] + back
                for prefix, suffix, front, back, least in rules
                if word.startswith(prefix) and word.endswith(suffix)
                if len(word) - len(prefix + suffix) >= max(least, 1)
            )
            if found := next((w for w in (word, *relatives) if w in listed), None):
                return key(found)
            lasts = [word[at:] for at in range(3, len(word) - 4) if word[at:] in listed]
            lasts = [last for last in lasts if sizes[table.keys[listed[last]]] > 1]
            endings = [word[at:] for at in range(1, len(word)) if word[at:] in to_drop]
            if round == 0 and lasts and bare(key(lasts[0])) != lasts[0]:
                word = word.removesuffix(lasts[0]) + bare(key(lasts[0]))
            elif endings and 0 < to_drop[endings[0]] <= len(word) - 3:
                word = word[: -to_drop[endings[0]]]
        return word

    return list(map(key, asked))


def test_the_kernel_agrees_with_its_slow_twin(stemmer, words):
    generator = random.Random(0)
    prefixed, paradigms = inflected(LANGUAGES["prefixes"])
    for own, listed, pieces in (
        (stemmer, words, [w for w in words.spellings[:3000] if w.isalpha()]),
        (prefixed, prefixed._words, [form for forms in paradigms for form in forms]),
    ):
        asked = [
            generator.choice(["", "", "di", "blö", *generator.sample(pieces, 1)])
            + generator.choice(pieces)
            + generator.choice(["", "s", "ing", "ed", "ied", "ers"])
            for _ in range(600)
        ]
        assert own.stemWords(asked) == slow_keys(own, listed, asked)


@given(st.text("catsiengé'ÉIİßσ\u0301\u0323\u00ad한\U0001d41a", max_size=9))
def test_the_fast_way_reads_a_word_as_the_careful_way_does(stemmer, word):
    assert stemmer.stemWord(word) == stemmer._careful(word)


def test_a_saved_model_keeps_its_keys_when_the_weights_change(english, tmp_path, monkeypatch):
    asked = ["cities", "walked", "blorfing", "unlisteds"]
    keys = english().stemmer().stemWords(asked)
    english().save(tmp_path / "model")
    never = {**links.shipped_weights(), "bias": np.float32([-100])}
    monkeypatch.setattr(links, "shipped_weights", lambda: never)
    assert mc.load(tmp_path / "model").stemmer().stemWords(asked) == keys
    assert mc.train(english_counts(6000), "baseline").stemmer().stemWords(asked) == asked != keys


def test_a_file_from_before_stem_keys_always_gets_the_same_ones():
    """Such a file's keys are learned as it is used, so the code and the weights are its format.

    If this fails, keep the old ones for those files, or their users' indexes will stop matching.
    """
    model = mc.load(ROOT / "tests" / "fixtures" / "v1-cat-map.morfcat")
    keys = model.stemmer().stemWords(english_counts(3000))
    assert zlib.crc32(" ".join(keys).encode()) == 2658865601
