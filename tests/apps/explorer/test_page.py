"""The lexicon page, in headless Chromium."""

import pytest

import morfessor_cat as mc
from morfessor_cat.apps.explorer import page as page_format
from morfessor_cat.cli.lexicon import page_of

MARKUP = "</script><b>{{script}}<!--"
HEBREW = str.maketrans("abdefghijklmnopqrstuvwxyzc", "אבגדהוזחטיכלמנסעפצקרשתךםןף")


@pytest.fixture
def show(browser, tmp_path):
    page, faults = browser.new_page(viewport={"width": 360, "height": 700}, offline=True), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda request: request.url.startswith("file:") or faults.append(request))

    def opened(model, name="model"):
        (tmp_path / "page.html").write_text(page_of(model, name, model.lexicon()), "utf-8")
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
    assert page.inner_text("#morph h2") == "ed"
    assert "left perplexity" in page.inner_text("#morph")
    assert all("ed" in word for word in page.locator("#morph .row bdi").all_inner_texts())
    page.keyboard.press("/")
    page.keyboard.type("qqq")
    assert "No word" in page.inner_text("#word")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.locator("#plot line.threshold").count() == 2
    assert f"{chain_model.settings['perplexity_threshold']:g}" in page.inner_text("#plot-note")
    page.locator("#top button.SUF").first.click()
    assert page.inner_text("#morph h2") == "s"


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
