"""Elided articles and possessives, and the user's own keys."""

import pickle

import pytest
from helpers import ROOT, english_counts, made_up_stems
from in_process import error_of, run

import morfessor_cat as mc
from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.models.stemming.clitics import learn_clitics

STEMS = made_up_stems(60)
BARE = {stem + ending: 50 for stem in STEMS for ending in ("", "x")}


def clitics_of(counts):
    return learn_clitics(WordList.from_counts(BARE | counts))


def test_elisions_are_learned_from_the_text_and_saved():
    elided = {f"{head}’{stem}": 9 for head in ("z", "yw") for stem in STEMS[:20]}
    model = pickle.loads(pickle.dumps(mc.train(BARE | elided | {"z’onlyso": 3}, "baseline")))
    stem, word = model.stemmer().stemWord, STEMS[-1]
    forms = f"z'{word}", f"Z’{word}x", f"YW'{word}", f"{word}x"
    assert set(map(stem, forms)) == {stem(word)} == {word}
    assert stem(f"z'unseen-{word}x") == f"unseen-{word}"
    assert stem("z'onlyso") == stem("onlyso") == "onlyso"
    assert [stem(f"q'{word}"), stem("z'"), stem("'")] == [f"q'{word}", "z'", "'"]


def test_the_side_with_more_partners_is_the_clitic():
    counts = {f"{stem}'{tail}": 5 for stem in STEMS for tail in ("da", "de", "ya")}
    assert clitics_of(counts | {"da": 900, "de": 900, "ya": 900}) == ("'da", "'de", "'ya")


@pytest.mark.parametrize(
    "counts",
    [
        {f"k'{stem[::-1]}q": 9 for stem in STEMS} | {f"k'{stem}": 9 for stem in STEMS[:5]},
        {f"o'{stem}": 2 for stem in STEMS} | {"o": 500},
        {f"{stem}'t": 5000 for stem in STEMS},
        {f"ג'{stem}": 9 for stem in STEMS},
    ],
    ids=["a letter", "o'clock", "don't", "geresh"],
)
def test_other_apostrophes_mark_no_clitic(counts):
    assert clitics_of(counts) == ()


@pytest.mark.parametrize(
    ("common", "elided"),
    [("de la le les et des une", "L’ d' qu' lorsqu'"), ("di che il non per", "l' un' dell'")],
)
def test_a_list_with_its_elisions_split_off_gets_those_of_its_language(common, elided):
    stemmer = mc.train(BARE | dict.fromkeys(common.split(), 900), "baseline").stemmer()
    assert set(stemmer.stemWords(head + STEMS[0] + "x" for head in elided.split())) == {STEMS[0]}


def test_a_possessive_has_the_bare_words_key(english):
    stemmer = english().stemmer()
    assert set(stemmer.stemWords(["dogs'", "Dog’s", "dogs’", "dog's"])) == {"dog"}
    assert stemmer.stemWords([b"dog's", "won't", "o'clock"]) == [b"dog", "won't", "o'clock"]


@pytest.mark.parametrize("name", ["v1-cat-map", "v3-cat-map"])
def test_an_older_model_keeps_its_keys(name):
    model = mc.load(ROOT / "tests" / "fixtures" / f"{name}.morfcat")
    for own in model, pickle.loads(pickle.dumps(model)):
        assert own.stemmer().stemWord("dogs'") == "dogs'"


def test_users_protect_words_and_give_their_own_keys(english):
    model = english()
    stemmer = model.stemmer(protect=iter(["Windows"]), keys={"WENT": "go", "C++": "cpp"})
    words = ["windows", "Windows’s", "ms-windows", "Went", "c++", b"went", "cities"]
    keys = ["windows", "windows", "ms-windows", "go", "cpp", b"go", "city"]
    assert stemmer.stemWords(words) == pickle.loads(pickle.dumps(stemmer)).stemWords(words) == keys
    assert model.stemmer().stemWords(["windows", "went"]) == ["window", "went"]
    with pytest.raises(TypeError, match="list of words"):
        model.stemmer(protect="windows")


def exported(model, *flags):
    result = run("export", "-l", model, "--format", "solr", *flags)
    return dict(line.split("\t") for line in result.out.splitlines()), result.err


def test_the_dictionary_has_the_users_words(model_file, write):
    own = write("# irregular\nword\tkey\n\nMice\tmouse\nwent, gone => go\n", "keys.txt")
    keys, _ = exported(model_file, "--protect", write("Windows\nBlorfs\n"), "--keys", own)
    wanted = {"windows": "windows", "blorfs": "blorfs", "mice": "mouse", "gone": "go"}
    assert wanted.items() <= keys.items()
    flags = "export", "-l", model_file, "--keys", write("mice\tmouse\nwent\n"), "--format"
    assert "line 2: 'went'" in error_of(*flags, "solr")
    assert "need --format elasticsearch" in error_of(*flags, "tokenizers", status=2)


def test_the_dictionary_has_the_spellings_that_the_list_has_folded(tmp_path):
    def dictionary(counts):
        mc.train(counts, "baseline").save(tmp_path / "model")
        return exported(tmp_path / "model")

    filler = dict.fromkeys(english_counts(1200), 1)
    german = dict.fromkeys(["der", "die", "und", "strasse", "gross", "schlossstrasse"], 9)
    keys, _ = dictionary(filler | german)
    assert (keys["straße"], keys["groß"]) == (keys["strasse"], keys["gross"])
    assert keys["schlossstraße"] == keys["schlossstrasse"]
    french = dict.fromkeys(["le", "les", "et", "des", "une", "coeur", "classe", "l'abbaye"], 9)
    keys, message = dictionary(filler | french)
    assert keys["cœur"] == "coeur" and "claße" not in keys
    assert keys["l’abbaye"] == keys["abbaye"] == "abbaye"
    assert "articles: c d j jusqu l" in message
