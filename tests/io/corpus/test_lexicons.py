"""Inflection tables and dictionaries give their word forms, and never tags, flags or phones."""

import pytest
from in_process import counts_of, error_of, run

from morfessor_cat.io.corpus.gold import read_analyses, read_lemmas

ENDINGS = {"ßt": "V;IND;PRS;3;SG", "ße": "V;IND;PRS;1;SG", "ßten": "V;IND;PST;1;PL"}
STEMS = ("grü", "bü", "schwei")
FORMS = {stem + ending: 1 for stem in STEMS for ending in ENDINGS}
SAVED = ("utf-8", "utf-8-sig", "utf-16", "cp1252")


def inflections(form, header=""):
    return header + "".join(
        form.format(lemma=stem + "ßen", form=stem + ending, tags=tags, cut=f"{stem}|{ending}")
        + "\n"
        for stem in STEMS
        for ending, tags in ENDINGS.items()
    )


@pytest.mark.parametrize(
    "text",
    [
        inflections("{lemma}\t{form}\t{tags}"),
        inflections("{lemma}\t{form}\t{tags}\n"),
        inflections("{lemma}\t{form}\t{tags}", "lemma\tform\tfeatures\n"),
        inflections("{lemma},{form},{tags}"),
        inflections("{lemma} {form} {tags}"),
        inflections("{lemma}\t{tags}\t{form}"),
        inflections("{lemma}\tV;PRS;NOM(1,SG)\t{form}"),
        inflections("{lemma}\tpos=V,mood=IND,per=1\t{form}"),
        inflections("{lemma}\t{form}\tV|{tags}\t{cut}"),
        inflections("{lemma}\t{form}\tV\tN\tt\tsuffix"),
        inflections("{form}\t{lemma}\tverb:fin:sg:ter"),
        inflections("{form}\t{lemma}\tVERB\tMood=Ind|Number=Sing"),
        inflections("{form}\t{tags}"),
    ],
    ids=lambda text: ascii(text[:30]),
)
def test_inflection_tables(text):
    assert counts_of(text) == FORMS


@pytest.mark.parametrize(
    ("rows", "forms"),
    [
        ("be am|be is|be were", "am is were"),
        ("가다 갑니다|먹다 먹었어|보다 봤다", "갑니다 먹었어 봤다"),
        ("cantar canto|beber bebo|vivir vivo", "canto bebo vivo"),
        ("olla on_ollut|olla ei_ole|olla oli", "on ollut ei ole oli"),
    ],
)
def test_forms_that_are_irregular_short_or_several_words(rows, forms):
    text = "".join(f"{row} V;PRS;3\n" for row in rows.split("|")).replace(" ", "\t")
    assert set(counts_of(text.replace("_", " "))) == set(forms.split())


def test_a_column_of_settings_does_not_make_a_text_a_lexicon():
    text = "ann\tlang=en\tgood day\nbob\tlang=en\tsee you\ncy\tlang=en\tlet me\n"
    assert set(counts_of(text)) == {"good", "day", "see", "you", "let", "me"}


def test_morphynets_segmentations_are_annotations(write):
    analyses = read_analyses(write(inflections("{lemma}\t{form}\tV|{tags}\t{cut}")))
    assert analyses == {stem + end: [[stem, end]] for stem in STEMS for end in ENDINGS}


@pytest.mark.parametrize("encoding", SAVED)
@pytest.mark.parametrize(
    "text",
    [
        "4\nBär/PE\nfür\nkm\\/h/S\nschön/A\n",
        "3\n\tA licence stands here\n# and here\nBär/12,7\t3\nfür po:prep\nkm\\/h\nschön/é1 is:x\n",
        "4\nBär\nfür\nkm\\/h\nschön\n",
        "Bär/PE\nfür/X\nkm\\/h\nschön/A\n",
    ],
    ids=range(4),
)
def test_hunspell(text, encoding):
    flags = ("-e", encoding) * (encoding == "cp1252")
    counts = counts_of(text.replace("\n", "\r\n").encode(encoding), *flags)
    assert counts == dict.fromkeys(["Bär", "für", "km/h", "schön"], 1)


def test_hunspells_affix_file_names_the_encoding(write):
    write("# Polish\nSET ISO8859-2\n", "pl.aff")
    assert run("count", write("9\nśląski/b\n".encode("iso8859-2"), "pl.dic")).out == "1 śląski\n"


def test_a_list_may_begin_with_a_number_or_hold_a_slash():
    assert counts_of("1990\nand/or\n" + "\n".join("abcdefghijklmnopqrstuvwxyz")).keys() >= {
        "1990",
        "and/or",
    }


ARPABET = {"cafés": "K AE0 F EY1 Z", "naïve": "N AY2 IY1 V", "read": "R IY1 D", "rôle": "R OW1 L"}
IPA = {"cafés": "k æ f eɪ z", "naïve": "n aɪ iː v", "read": "ɹ iː d", "rôle": "ɹ oʊ ɫ"}


@pytest.mark.parametrize(
    ("form", "phones", "header"),
    [
        ("{w}  {p}", ARPABET, ";;; A comment, of\n;;; some lines\n"),
        ("{w} {p} # a remark\n{w}(2) {p}", ARPABET, ""),
        ("{w} 1.0 {p}", ARPABET, "<unk> 1.0 SPN\n!SIL 1.0 SIL\n"),
        ("{w} [{w}] {p}", ARPABET, ""),
        ("{w},{p}", ARPABET, "word,pronunciation\n"),
        ("7{n}\t{w}\t{p}", ARPABET, ""),
        ("{w}\t{p}", IPA, ""),
        ("{w}\t0.99\t0.1\t1.0\t1\t{p}", IPA, ""),
        ("{w}\t/{joined}/, /{joined}/", IPA, ""),
        ("{w}\t{joined}", IPA, ""),
        ("{w}\t{p}", {word: own + " a51" for word, own in IPA.items()}, ""),
        ("{w}\t{p}", {word: " ".join(word) for word in IPA}, ""),
    ],
    ids=lambda value: ascii(value) if isinstance(value, str) else "",
)
def test_pronouncing_dictionaries(form, phones, header):
    text = header + "".join(
        form.format(w=word, p=own, joined=own.replace(" ", ""), n=n) + "\r\n"
        for n, (word, own) in enumerate(phones.items())
    )
    for encoding in SAVED[:3]:
        assert counts_of(text.encode(encoding)).keys() == phones.keys()


@pytest.mark.parametrize(
    "text",
    [
        "Tôi là ai\nAnh ở nhà à\nChị có ô tô không\nÔng đi xa rồi\n",
        "Then I go\nWhere am I\nMaybe it is a cat\nCould I be a bee\n",
        "h e l l o\nt h e r e\nw o r l d\na g a i n\n",
        "今天 我 去 学 校\n他们 在 家 里\n明天 你 来 吗\n我们 都 很 好\n",
    ],
    ids=range(4),
)
def test_short_words_are_no_phones(text):
    assert counts_of(text) == counts_of(text, "--input-format", "text")


PLUS = "# global.columns = LEMMA ID FORM MWE\n_\t1-2\tzum\t*\nzu\t1\tzu\t*\nder\t2\tdem\t*\n"


def test_conllu_plus_names_its_columns():
    assert counts_of(PLUS) == {"zum": 1}
    assert counts_of(PLUS, "--text-column", "lemma") == {"zu": 1, "der": 1}
    assert counts_of("# global.columns = FORM UPOS\nBirds\tNOUN\n") == {"Birds": 1}


def test_a_word_has_its_commonest_lemma(write):
    for header in ("", "word\tlemma\n"):
        text = header + "saw\tsaw\nsaw\tsee\nam\tbe\nsaw\tsee\n"
        assert read_lemmas(write(text)) == {"saw": "see", "am": "be"}
    assert read_lemmas(write("pos\tlemma\tform\nV\tbe\tam\n")) == {"am": "be"}
    assert read_lemmas(write(PLUS + "_\t3\tHaus\t*\n")) == {"zu": "zu", "dem": "der"}


def test_annotations_that_do_not_spell_their_word_are_aligned_or_left_out(write, tmp_path):
    text = write("walked talked stopped cities\n")
    gold = write("walked\twal @@ked\nstopped\tstop @@ed\ncities\tcity s, citi es\nodd\n", "gold")
    flags = "--model", "baseline", "-s", tmp_path / "model"
    for flag in ("-D", "-A"):
        messages = run("train", text, flag, gold, *flags).err
        assert messages.count("Left out") == 1
        assert "1 row(s)" in messages and "line 4" in messages and "--metric" not in messages
    assert run("segment", "-l", flags[-1], stdin="walked cities").out == "wal@@ ked citi@@ es"
    assert run("segment", "-l", flags[-1], stdin="stopped").out in ("stopp@@ ed", "stop@@ ped")
    assert "no word that" in error_of("train", text, "-A", write("went\tgo ed\n", "bad"), *flags)
