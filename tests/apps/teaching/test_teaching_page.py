"""The teaching page, in headless Chromium."""

import re
import signal
import threading

import pytest
from helpers import made_up_language
from playwright.sync_api import expect

import morfessor_cat as mc
from morfessor_cat.apps.teaching import pupil
from morfessor_cat.io.corpus.gold import read_analyses

ROWS = "walked\twalk ed\ncats\tcat s\n"


@pytest.fixture
def show(browser):
    """Opens an address in a new tab."""
    context, faults = browser.new_context(viewport={"width": 360, "height": 700}), []

    def opened(address):
        page, origin = context.new_page(), address.partition("?")[0]
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda sent: sent.url.startswith(origin) or faults.append(sent))
        page.goto(address)
        expect(page.locator("#word")).not_to_be_empty()
        press(page)  # A word cannot be answered in the instant that it appears.
        return page

    yield opened
    context.close()
    assert not faults


@pytest.fixture
def known(write):
    return write(ROWS, "known.tsv")


@pytest.fixture
def server(serve, known):
    return serve(mc.train(dict.fromkeys(list(made_up_language(12)), 1), "baseline"))


def press(page, *keys):
    """Each key once the page is ready for it, as a person would."""
    for key in (*keys, None):
        expect(page.locator("body")).to_have_attribute("aria-busy", "false")
        if key:
            page.keyboard.press(key)


def saved_words(known):
    model = mc.load(known.with_name("taught.morfcat"))
    return {word: " ".join(model.segment(word)) for word in model._learned.annotated}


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
    press(page, "s", "u", "u")
    assert page.inner_text("#word") == word
    del given[word]
    expect(page.locator("#saved")).to_contain_text("is saved", timeout=30_000)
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
    press(page)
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


# The file is the one truth.


def test_an_answer_that_an_editor_has_written_over_is_written_again(show, server, known):
    page = show(server.address)
    for _ in range(2):
        known.write_text(ROWS)
        look_up(page, "dogs")
        assert "Your answer" not in page.inner_text("#task")
        press(page, "Enter")
        assert "Kept" in page.inner_text("#message") and "dogs" in read_analyses(known)


def test_the_model_has_the_edits_and_undo_outlives_new_line_ends(show, server, known):
    page = show(server.address)
    press(page, "Enter")
    edited = known.read_text().replace("cat s", "c ats") + "hens\thens\n"
    known.write_bytes(edited.replace("\n", "\r\n").encode())
    press(page, "u")
    assert page.inner_text("#message") == "Undone."
    assert known.read_bytes() == b"walked\twalk ed\r\ncats\tc ats\r\nhens\thens\r\n"
    press(page, "/", "Control+s")
    expect(page.locator("#message")).to_contain_text("Saved")
    assert saved_words(known) == {"walked": "walk ed", "cats": "c ats", "hens": "hens"}


def test_faulty_rows_are_shown_as_they_come_and_an_answer_leaves_one_row(show, server, known):
    page = show(server.address)
    known.write_text(ROWS + "went\tgo ed\ncats\tca ts\n")
    expect(page.locator("#problems")).to_contain_text("line 2 has cat s and line 4 has ca ts")
    assert re.search("Line 3 .* left out.*'went'", page.inner_text("#problems"))
    page.click("#problems button")
    press(page, " ", "Enter")
    assert known.read_text() == "walked\twalk ed\ncats\tcats\nwent\tgo ed\n"
    assert "disagree" not in page.inner_text("#problems")


def test_two_runs_share_the_file_and_the_model(show, server, serve, known):
    one, other = show(server.address), show(serve(server.lesson.pupil.untaught).address)
    for page, word in (one, "dogs"), (other, "hens"):
        look_up(page, word)
        press(page, "Enter")
    for page in other, one:
        press(page, "Control+s")
        expect(page.locator("#message")).to_contain_text("4 word(s)")
    assert saved_words(known).keys() == read_analyses(known).keys()


# Only what was seen is recorded.


def test_a_second_click_or_enter_answers_no_unseen_word(show, server, known, monkeypatch):
    page, may_answer, answer = show(server.address), threading.Event(), server.lesson.answer
    seen = [page.inner_text("#word")]
    page.dblclick("#accept", delay=100)
    press(page)
    seen.append(page.inner_text("#word"))
    monkeypatch.setattr(
        server.lesson, "answer", lambda **sent: may_answer.wait() and answer(**sent)
    )
    page.keyboard.press("Enter")
    expect(page.locator("#waiting")).to_be_visible()
    page.keyboard.press("Enter")
    # And one more, in the instant that the next word appears.
    page.evaluate(
        """new MutationObserver(() => setTimeout(() => document.dispatchEvent(
            new KeyboardEvent("keydown", { key: "Enter" }))
        )).observe(byId("word"), { childList: true })"""
    )
    may_answer.set()
    press(page)
    assert list(read_analyses(known)) == ["walked", "cats", *seen]


def test_a_stale_tab_neither_overwrites_nor_undoes_the_other(show, server, known):
    one, other = show(server.address), show(server.address)
    press(one, " ")
    corrected = morphs_in_view(one)
    press(one, "Enter")
    after = known.read_text()
    press(other, "u")
    assert "nothing to undo" in other.inner_text("#message")
    press(other, "Enter")
    assert "has changed meanwhile" in other.inner_text("#message")
    assert (morphs_in_view(other), known.read_text()) == (corrected, after)
    press(other, " ", "Enter")
    after = known.read_text()
    press(one, "u")
    assert "has changed meanwhile" in one.inner_text("#message") and known.read_text() == after


@pytest.mark.parametrize("key", ["ArrowUp", "Escape"])
def test_a_changed_answer_is_not_dropped_unasked(show, server, known, key):
    page = show(server.address)
    press(page, "ArrowUp", " ", key)
    assert morphs_in_view(page) == ["cats"] and "Enter keeps" in page.inner_text("#message")
    press(page, key)
    assert page.inner_text("#word") != "cats" and known.read_text() == ROWS


# The taught model.


def test_a_save_is_announced_and_never_forgets_unasked(show, server, known, monkeypatch):
    may_learn, taught = threading.Event(), pupil.taught
    monkeypatch.setattr(pupil, "taught", lambda *given: may_learn.wait() and taught(*given))
    known.write_text(ROWS + "dogs\tdog s\n")
    page = show(server.address)
    expect(page.locator("#saved")).to_contain_text("taught.morfcat is being saved")
    may_learn.set()
    for choice, count in ("#restore", 3), ("#forget", 2):
        expect(page.locator("#saved")).to_contain_text("is saved")
        known.write_text(ROWS)
        press(page, "Control+s")
        expect(page.locator("#message")).to_contain_text("Not saved")
        assert len(saved_words(known)) == 3
        page.click(choice)
        press(page, "Control+s")
        expect(page.locator("#message")).to_contain_text("Saved")
        assert len(saved_words(known)) == len(read_analyses(known)) == count


def test_a_closed_terminal_saves_and_a_newcomer_is_led_to_the_end(show, start_command, small_file):
    process = start_command("-l", small_file.name, "-A", "my words.tsv")
    page = show(process.address)
    assert page.is_visible("#welcome") and "small.taught.morfcat" in page.inner_text("#saved")
    skipped = page.inner_text("#word")
    press(page, "s")
    word = page.inner_text("#word")
    press(page, "Enter")
    process.send_signal(getattr(signal, "SIGHUP", signal.SIGTERM))
    assert process.wait() == 0 and "Saved small.taught.morfcat" in process.stderr.read()
    assert list(mc.load(small_file.with_name("small.taught.morfcat"))._learned.annotated) == [word]
    expect(page.locator("#problems")).to_contain_text("has stopped")

    small_file.with_name("my words.tsv").write_text("")  # so that the first question is due again
    small_file.with_name("small.taught.morfcat").unlink()
    process = start_command("-l", small_file.name, "-A", "my words.tsv")
    page = show(process.address)
    assert page.inner_text("#word") != skipped
    press(page, "Enter")
    page.click("#finish")
    expect(page.locator("#farewell")).to_contain_text("morfcat-segment -l small.taught.morfcat")
    assert re.search("morfcat-gloss .* -A .my words.tsv.", page.inner_text("#farewell"))
    assert process.wait() == 0


def test_the_estimate_is_near_the_truth_and_says_when_to_stop(
    show, serve, small_model, language, known
):
    gold = {word: [morph for morph, _ in tagged] for word, tagged in language.items()}
    known.write_text("".join(f"{w}\t{' '.join(gold[w])}\n" for w in list(gold)[::8]))
    server = serve(small_model)
    said = show(server.address).inner_text("#forecast")
    right = [server.lesson.pupil.stage.model.segment(word) == gold[word] for word in gold]
    assert abs(int(re.search(r"about (\d+)%", said)[1]) - 100 * sum(right) / len(right)) <= 10
    assert "good time to finish" in said


def test_a_long_word_fits_a_line_and_the_slash_works_on_any_layout(show, server):
    page = show(server.address)
    page.set_viewport_size({"width": 1366, "height": 768})
    look_up(page, "qaqaykachayachiwanchikmanraqchu")
    tops = page.locator("#letters span").evaluate_all("all => all.map(span => span.offsetTop)")
    assert len(set(tops)) == 1
    for key, code in (".", "Slash"), ("/", "KeyQ"):  # as a Hebrew keyboard has them
        page.focus("#card")
        page.dispatch_event("#card", "keydown", {"key": key, "code": code})
        expect(page.locator("#search")).to_be_focused()


def test_a_taught_word_with_a_new_sign_is_cut_so_in_running_text(show, serve, known):
    untaught = mc.train(dict.fromkeys(["הדוח", "דוחות", "ספר", "ספרות"], 1), "baseline")
    known.write_text('הדו"חות\tהדו"חות\nand/ors\tand/or s\n', "utf-8")
    page = show(serve(untaught).address)
    look_up(page, 'הדו"חות')
    press(page, *["ArrowLeft"] * 4, " ", "Enter", "Control+s")
    expect(page.locator("#message")).to_contain_text("Saved")
    model = mc.load(known.with_name("taught.morfcat"))
    assert model.segment_text('"הדו"חות", (And/ors)') == '"הדו"ח@@ ות", (And/or@@ s)'
    assert model.segment_text('"ספר" ספר/ספר') == '"ספר" ספר/ספר'
