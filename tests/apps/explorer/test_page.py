"""The lexicon page, in headless Chromium."""

import unicodedata
from dataclasses import replace

import pytest
from helpers import made_up_stems
from playwright.sync_api import expect

import morfessor_cat as mc
from morfessor_cat.apps.explorer import page as page_format
from morfessor_cat.apps.explorer.folding import folding_of
from morfessor_cat.core.text.alphabet import Alphabet

MARKUP = "</script><b>{{script}}<!--"
HEBREW = str.maketrans("abdefghijklmnopqrstuvwxyzc", "אבגדהוזחטיכלמנסעפצקרשתךםןף")


@pytest.fixture
def show(browser, tmp_path):
    page, faults = browser.new_page(viewport={"width": 360, "height": 700}, offline=True), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda request: request.url.startswith("file:") or faults.append(request))

    def opened(model, name="model"):
        (tmp_path / "page.html").write_text(
            page_format.lexicon_page(model, name, ["-l", name]), "utf-8"
        )
        page.goto((tmp_path / "page.html").as_uri())
        return page

    yield opened
    page.close()
    assert not faults


def test_a_word_is_explored_by_keyboard_at_phone_width(show, chain_model):
    page = show(chain_model)
    page.locator("#search").focus()
    page.keyboard.type("Walked")
    leaves = page.locator("#word .leaf button")
    assert leaves.locator("bdi").all_inner_texts() == ["walk", "ed"]
    assert len(set(leaves.evaluate_all("all => all.map(b => getComputedStyle(b).color)"))) == 2
    assert all(text in page.inner_text("#word") for text in ("walk +ed", "suffix", "walking"))
    for key in ("Enter", "Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    assert page.inner_text("#morph h2") == "ed suffix"
    assert "left perplexity" in page.inner_text("#morph")
    assert all(
        "ed" in word
        for word in page.locator("#morph > .row button:not(.morph) bdi").all_inner_texts()
    )
    page.keyboard.press("/")
    page.keyboard.type("qqq")
    assert "not on the page" in page.inner_text("#word")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.locator("#plot line.threshold").count() == 2
    assert f"{chain_model.settings['perplexity_threshold']:g}" in page.inner_text("#plot-note")
    page.locator("#top button.SUF").first.click()
    assert page.inner_text("#morph h2") == "s suffix"


def test_markup_stays_text_and_hebrew_runs_from_the_right(show, language):
    page = show(
        mc.train({word.translate(HEBREW): 2 for word in language} | {MARKUP: 1}, forcesplit=""),
        "<i>name",
    )
    page.fill("#search", MARKUP)
    assert page.inner_text("#word h2") == MARKUP
    assert page.locator("b, i").count() == 0
    page.fill("#search", "bakidef".translate(HEBREW))
    stem, suffix = (leaf.bounding_box()["x"] for leaf in page.locator("#word .leaf").all())
    assert stem > suffix


def test_an_affix_lists_its_clear_cases_and_keeps_the_others_apart(show, write):
    rows = [f"9 {stem}/STM\n9 {stem}/STM + ly/SUF\n" for stem in ("on", "ear", "actual")]
    page = show(mc.load(write("".join(rows) + "9 fami/STM + ly/SUF\n")))
    page.fill("#search", "ly")
    assert page.locator("#morph > .row bdi").all_inner_texts() == ["actually"]
    page.locator("#morph summary").click()
    others = page.locator("#morph details bdi")
    others.first.wait_for()
    assert others.all_inner_texts() == ["early", "family", "only"]
    assert "the rest of the word" in page.inner_text("#morph details")


def test_turkish_capitals_are_found_and_a_vowel_sign_gets_a_base(show, write):
    stems = ["ılık", "ışık", "kitap", "किताब", "औरत"]
    rows = [f"1 {stem}/STM + {ending}/SUF\n" for stem in stems for ending in ("lar", "ों")]
    page = show(mc.load(write("".join(rows))))
    for typed, found in {"IŞIKLAR": "ışıklar", "KİTAPLAR": "kitaplar"}.items():
        page.fill("#search", typed)
        assert page.inner_text("#word h2") == found
    page.fill("#search", "किताबों")
    assert page.locator("#word .leaf bdi").all_inner_texts() == ["किताब", "◌ों"]


def test_a_large_model_says_what_is_left_out(show, english, monkeypatch):
    monkeypatch.setattr(page_format, "MOST_WORDS", 1000)
    assert "the 1,000 most frequent of 6,000 words" in show(english("baseline")).inner_text(
        "#summary"
    )


@pytest.fixture
def page(show, templatic):
    return show(templatic, "my model")


def texts(page, selector):
    return page.locator(f"{selector} bdi").all_inner_texts()


def test_a_string_is_listed_in_each_of_its_categories_with_its_own_words(page):
    for category, uses, belongs in ("PRE", 12, str.startswith), ("SUF", 24, str.endswith):
        button = page.locator(f'#top button[name="ka/{category}"]')
        assert button.locator("small").inner_text() == str(uses)
        button.click()
        assert f"{uses} uses" in page.inner_text("#morph")
        listed = texts(page, "#morph > .row button:not(.morph)")
        assert len(listed) >= 12 and all(belongs(word, "ka") for word in listed)
    assert "Frequency" in page.inner_text("#word") and "Count" not in page.inner_text("main")


def test_search_finds_affixes_and_hyphenated_words_and_no_other_word_instead(page):
    one, other = made_up_stems(12)[:2]
    for typed, title in {"-ka": "ka suffix", "Ka-": "ka prefix"}.items():
        page.fill("#search", typed)
        assert (page.inner_text("#morph h2"), page.inner_text("#word")) == (title, "")
    page.fill("#search", f"{one}mi-{other}")
    assert texts(page, "#word .leaf") == [one, "mi", "-", other]
    page.fill("#search", one[:-1])
    assert page.inner_text("#word h2") == one[:-1] and one in texts(page, "#matches")
    assert f"morfcat-lexicon -l 'my model' {one[:-1]}" in page.inner_text("#word").replace('"', "'")
    assert page.inner_text("#morph") == page.inner_text("#forms") == ""


FORMS = [
    *(
        "שָׁלוֹם",
        "צה״ל",
        "\u200fשלום\u200e",
        "\ufb2aלום",
        "ﬁlled",
        "ＦＩＬＬＥＤ",
        "fil\u00adled",
        "𝐟illed",
    ),
    *(
        "ŒUVRE",
        "Straße",
        "STRAẞE",
        "don’t",
        "donʼt",
        "ΛΌΓΟΣ",
        "λόγος",
        "µ",
        "моло́ко",
        "ЁЖ",
        "İZ",
        "IŞIK",
    ),
    *(
        "كتــاب",
        "کِتاب",
        "ﻛﺘﺎﺏ",
        "می\u200cروم",
        "അവന്\u200d",
        "लड़की",
        "ᏣᎳᎩ",
        "ꮳꮃꭹ",
        "café",
        "x\u2011y",
    ),
]


def test_search_folds_as_the_model_does(show):
    plain = "שלום צה\"ל filled oeuvre strasse don't λόγοσ μ молоко ёж iz ışık işik کتاب میروم അവൻ"
    counts = dict.fromkeys([*plain.split(), "लड़की", "ᏣᎳᎩ", "café", "x-y"], 1)
    page = show(model := mc.train(counts, "baseline"))
    for typed, found in {"שָׁלוֹם": "שלום", "צה״ל": 'צה"ל', "\u200eﬁlled ": "filled"}.items():
        page.fill("#search", typed)
        assert page.inner_text("#word h2") == found and "Frequency" in page.inner_text("#word")
    forms = [unicodedata.normalize(kind, form) for form in FORMS for kind in ("NFC", "NFD")] + FORMS
    usual = model._learned.words.spelling
    changes = {"dotless_i": False}, {"keep_case": True}, {"ignored": "", "reads_variants": False}
    for spelling in usual, *(replace(usual, **change) for change in changes):
        folded = list(map(spelling.fold, forms))
        alphabet, _ = Alphabet.learn(folded, spelling)
        given = [folding_of(alphabet, "-"), forms]
        script = "([folding, forms]) => { data.folding = folding; return forms.map(folded); }"
        assert page.evaluate(script, given) == folded


def test_back_a_reload_and_a_link_keep_the_place(page):
    def place():
        cards = [page.inner_text(f"#{name}") for name in ("word", "morph", "forms")]
        return [page.input_value("#search"), *cards]

    first = place()
    page.locator("#search").press_sequentially(made_up_stems(12)[3] + "ka")
    searched = place()
    page.click('#template button[name="mi/SUF"]')
    clicked, link = place(), page.url
    assert first != searched != clicked
    page.reload()
    assert place() == clicked
    for earlier in searched, first:
        page.go_back()
        assert place() == earlier
    page.goto("about:blank")
    page.goto(link)
    assert place() == clicked


def test_a_list_keeps_the_focus_and_the_next_item_is_one_key_away(page):
    page.fill("#search", "-mi")
    words = page.locator("#morph > .row button:not(.morph)")
    words.first.click()
    for _ in range(21):  # past the end of the first page
        page.keyboard.press("ArrowRight")
    expect(words.nth(21)).to_be_focused()
    assert page.inner_text("#word h2") == words.nth(21).inner_text()


def test_the_template_and_the_forms_of_a_stem(page):
    columns = [texts(page, f"#template > :nth-child({at})") for at in (1, 3, 4)]
    assert columns == [["−1", "ka"], ["+1", "mi", "tu"], ["+2", "ka"]]
    stem = made_up_stems(12)[5]
    # As if `ka` had a second slot. Both its words can use that, so it needs only one column.
    page.evaluate("word => { words.get(word).slots = [0, 1, 3]; }", f"{stem}tuka")
    page.fill("#search", stem)
    rows = [row.locator("td").all_inner_texts() for row in page.locator("#forms tbody tr").all()]
    rows = {word: [cell.strip() for cell in cells] for word, *cells, _ in rows}
    assert texts(page, "#forms thead") == ["word", "−1", "stem", "+1", "+3", "frequency"]
    assert rows[f"ka{stem}"] == ["ka", stem, "", ""]
    assert rows[f"{stem}tuka"] == ["", stem, "tu", "ka"]


def test_the_plot_can_be_read_at_phone_width_and_by_keyboard(page):
    assert all(name in page.inner_text("#legend") for name in ("prefix", "stem", "suffix"))
    names = page.locator("#plot .name")
    assert {"ka", "mi", "tu"} <= set(names.all_text_contents())
    for box in (name.bounding_box() for name in names.all()):
        assert box["height"] >= 12 and 0 < box["x"] < 360 - box["width"]
    page.locator("#plot circle.pile").first.dispatch_event("click")
    assert len(texts(page, "#pile")) > 1
    page.focus("#plot-table summary")
    for key in ("Enter", "Tab", "ArrowDown"):
        page.keyboard.press(key)
    assert texts(page, "#morph h2") == texts(page, "#plot-table tbody")[1:2]


def test_a_long_tree_is_whole_at_phone_width(show, write):
    suffixes = ["yka", "cha", "ya", "chi", "wa", "nchik", "man", "raq", "chu"]
    page = show(mc.load(write(" + ".join(["1 qaqa/STM", *(f"{s}/SUF" for s in suffixes)]))))
    boxes = [leaf.bounding_box() for leaf in page.locator("#word .leaf button").all()]
    assert len(boxes) == 10 and all(0 < box["x"] < 360 - box["width"] for box in boxes)
