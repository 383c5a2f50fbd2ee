"""The teaching page, in headless Chromium."""

import signal

import pytest
from playwright.sync_api import expect

import morfessor_cat as mc
from morfessor_cat.io.corpus.gold import read_analyses


@pytest.fixture
def show(browser):
    page, faults, origins = browser.new_page(viewport={"width": 360, "height": 700}), [], []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda sent: sent.url.startswith(origins[-1]) or faults.append(sent))

    def opened(address):
        origins.append(address.partition("?")[0])
        page.goto(address)
        expect(page.locator("#word")).not_to_be_empty()
        return page

    yield opened
    page.close()
    assert not faults


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
    page.evaluate("pending")


def look_up(page, word):
    press(page, "/")
    page.keyboard.insert_text(word)
    press(page, "Enter")
    assert page.inner_text("#word") == word


def morphs_in_view(page):
    parts = "all => all.map(part => part.ariaPressed === 'true' ? ' ' : part.textContent)"
    return "".join(page.locator("#letters > *").evaluate_all(parts)).split()


def test_every_answer_outlives_a_kill(show, start_command, small_file, small_model, write):
    known = write(before := "# my own\nzubakiq\tzu bak iq\n", "known.tsv")
    process = start_command("-l", small_file, "-A", known)
    page, given = show(process.address), {"zubakiq": ["zu", "bak", "iq"]}
    for keys in ([], ["ArrowRight", "ArrowLeft", " "], [], []):
        guess = morphs_in_view(page)
        press(page, *keys)
        assert (morphs_in_view(page) != guess) == bool(keys)
        given[word := page.inner_text("#word")] = morphs_in_view(page)
        press(page, "Enter")
    assert page.inner_text("#lately") == "You accepted 3 of its last 4 guesses"
    press(page, "s", "u", "u")
    assert page.inner_text("#word") == word
    del given[word]
    process.kill()
    process.wait()
    press(page, "Enter")
    assert "has stopped" in page.inner_text("#message")
    assert page.inner_text("#word") == word

    process = start_command("-l", small_file, "-A", known)
    page = show(process.address)
    listed = page.locator("#answers button").all_inner_texts()
    assert [text.split("·") for text in reversed(listed)] == list(given.values())
    assert read_analyses(known) == {word: [morphs] for word, morphs in given.items()}
    assert known.read_text().startswith(before)
    assert page.inner_text("#word") not in given

    press(page, *["ArrowUp"] * len(given), " ", "Enter")
    given["zubakiq"] = ["zubak", "iq"]
    process.send_signal(signal.SIGINT)
    assert process.wait() == 0
    model = mc.load(small_file.with_name("small.taught.morfcat"))
    assert {word: model.segment(word) for word in given} == given


def test_the_mouse_cuts_opens_a_relative_and_saves(show, serve, small_model, language, tmp_path):
    page = show(serve(small_model).address)
    look_up(page, word := next(word for word in language if word.endswith("ohy")))
    relative = page.locator("#ending-words button").first
    expect(relative.locator("b")).to_have_text("ohy")
    other = relative.inner_text().replace("·", "")
    relative.click()
    expect(page.locator("#word")).to_have_text(other)
    page.locator(".gap").last.click()
    page.click("#accept")
    page.click("#save")
    expect(page.locator("#message")).to_contain_text("Saved")
    assert other != word
    assert mc.load(tmp_path / "taught.morfcat").segment(other)[-2:] == ["oh", "y"]
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.parametrize(
    ("keys", "shown", "morphs"),
    [
        (["ArrowLeft"] * 3, ["ك\u200d\u200dت\u200d\u200dاب", "ي"], ["كتاب", "ي"]),
        (["ArrowRight"] * 4, ["क◌ित◌ाब", "◌ो◌ं"], ["किताब", "ों"]),
        (["ArrowRight"], ["bɔ́", "ɛ̀n"], ["bɔ́", "ɛ̀n"]),
        (["ArrowRight"] * 2, ["<i>", "<img/src=x>"], ["<i>", "<img/src=x>"]),
    ],
    ids=["right to left", "vowel sign", "tone marks", "markup"],
)
def test_any_script_is_cut_by_keyboard(show, serve, tmp_path, keys, shown, morphs):
    word = "".join(morphs)
    page = show(serve(mc.train({word: 1, word + morphs[1]: 1}, "baseline")).address)
    look_up(page, word)
    while page.locator(".gap[aria-pressed=true]").count():
        page.locator(".gap[aria-pressed=true]").first.click()
        press(page)
    press(page, *[{"ArrowLeft": "ArrowRight", "ArrowRight": "ArrowLeft"}[keys[0]]] * len(word))
    press(page, *keys, " ")
    assert [text.strip("\u200d") for text in morphs_in_view(page)] == shown
    first, second = (
        letter.bounding_box()["x"] for letter in page.locator("#letters span").all()[:2]
    )
    assert (first > second) == (keys[0] == "ArrowLeft")
    press(page, "Enter")
    assert read_analyses(tmp_path / "known.tsv") == {word: [morphs]}
    assert page.locator("i, img").count() == 0
