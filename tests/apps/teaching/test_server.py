"""The page's requests and their refusals, on a server that the test starts."""

import json
import threading
import time
from http.client import HTTPConnection

import pytest

import morfessor_cat as mc
from morfessor_cat.apps.teaching import pupil
from morfessor_cat.apps.teaching.server import LARGEST_REQUEST

ANSWER = {"word": "dogs", "cuts": [3], "was": None}


def send(server, path, body=None, token=None, method="POST", **headers):
    connection = HTTPConnection(*server.server_address, timeout=30)
    query = "" if token == "" else f"?token={token or server.token}"
    data = body if isinstance(body, bytes) else json.dumps(body or {})
    connection.request(method, path + query, data if method == "POST" else None, headers)
    with connection.getresponse() as response:
        text = response.read().decode()
    connection.close()
    return response.status, json.loads(text) if text.startswith("{") else text


def ask(server, name, **body):
    status, result = send(server, f"/{name}", body)
    assert status == 200, result
    return result


def view_when(server, is_ready):
    while not is_ready(view := ask(server, "view")):
        time.sleep(0.01)
    return view


@pytest.fixture
def server(serve, small_model, monkeypatch):
    monkeypatch.setattr(pupil, "LOOK_EVERY", 0.02)
    return serve(small_model)


def test_it_listens_on_the_loopback_address_with_a_token_of_its_own(server, serve, small_model):
    other = serve(small_model)
    assert server.socket.getsockname()[0] == "127.0.0.1"
    assert send(server, "/", method="GET")[0] == 200
    assert send(server, "/", method="GET", token=other.token)[0] == 403


@pytest.mark.parametrize(
    ("status", "changes"),
    [
        (403, {"token": ""}),
        (403, {"token": "wrong%C3%A9"}),
        (403, {"token": "", "path": "/", "method": "GET"}),
        (403, {"Host": "elsewhere.invalid"}),
        (403, {"Host": "elsewhere.invalid", "path": "/", "method": "GET"}),
        (404, {"method": "GET"}),
        (404, {"path": "/_put"}),
        (404, {"path": "/page.js", "method": "GET"}),
        (411, {"Content-Length": "-1"}),
        (413, {"Content-Length": str(LARGEST_REQUEST + 1)}),
        (400, {"body": b"not JSON"}),
        (400, {"body": {"word": "dogs"}}),
        (422, {"body": ANSWER | {"cuts": [4]}}),
        (422, {"body": ANSWER | {"cuts": [2, 1]}}),
        (422, {"body": ANSWER | {"word": "dogs\tx\ny"}}),
        (422, {"body": ANSWER | {"word": "dogs" * 51}}),
        (422, {"path": "/undo", "body": {"step": 0}}),
        (409, {"body": ANSWER | {"was": [1]}}),
    ],
)
def test_a_refused_request_changes_nothing(server, tmp_path, status, changes):
    assert send(server, **{"path": "/answer", "body": ANSWER} | changes)[0] == status
    assert not (tmp_path / "known.tsv").exists()
    assert send(server, "/answer", ANSWER)[0] == 200
    assert (tmp_path / "known.tsv").read_text() == "dogs\tdog s\n"


def test_answers_go_on_while_the_model_learns(server, language, monkeypatch):
    may_learn, taught = threading.Event(), pupil.taught
    monkeypatch.setattr(pupil, "taught", lambda *given: may_learn.wait() and taught(*given))
    view, asked = ask(server, "view"), set()
    for _ in range(pupil.QUEUED + 6):
        asked.add(word := view["card"]["word"])
        view = ask(server, "answer", word=word, cuts=[1], was=None)
    assert (len(asked), False) == (view["status"]["answered"], view["status"]["isSaved"])
    may_learn.set()
    view = view_when(server, lambda view: view["status"]["isSaved"])
    assert view["card"]["word"] not in asked
    # The next word is the one most in doubt, so the others show better what was learned.
    others = [word for word in language if word not in asked][::80]
    guesses = [ask(server, "view", word=word)["card"]["cuts"] for word in others]
    assert guesses.count([1]) > 0.9 * len(guesses)


def test_a_failure_in_learning_is_shown(server, monkeypatch):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr(pupil, "taught", fail)
    ask(server, "answer", **ANSWER)
    view = view_when(server, lambda view: view["status"]["problems"])
    assert "MemoryError" in view["status"]["problems"][0][0]


def test_two_runs_do_not_keep_saving_over_each_other(server, serve, small_model, tmp_path):
    other = serve(small_model)
    ask(server, "answer", **ANSWER)
    for run in server, other:
        view_when(run, lambda view: view["status"]["isSaved"])
    saved_at = (tmp_path / "taught.morfcat").stat().st_mtime_ns
    time.sleep(10 * pupil.LOOK_EVERY)
    assert (tmp_path / "taught.morfcat").stat().st_mtime_ns == saved_at


def test_undoing_goes_back_through_answers_corrections_and_skips(server, tmp_path):
    first = ask(server, "view")["card"]
    assert ask(server, "skip", word=first["word"])["card"] != first
    ask(server, "answer", **ANSWER)
    ask(server, "answer", word="Dogs", cuts=[1], was=[3])
    assert (tmp_path / "known.tsv").read_text() == "dogs\td ogs\n"
    assert ask(server, "undo", step=2)["card"]["cuts"] == [3]
    assert ask(server, "undo", step=1)["status"]["answers"] == []
    assert ask(server, "undo", step=0)["card"]["word"] == first["word"]
    assert (tmp_path / "known.tsv.skipped.txt").read_text() == ""


def test_the_saved_model_is_the_one_that_training_with_the_file_gives(serve, language, tmp_path):
    chain_model = mc.train(dict.fromkeys(list(language)[:80], 1), "baseline", chains="analyses")
    server = serve(chain_model)
    ask(server, "answer", word="walked", cuts=[2], was=None)
    ask(server, "save")
    mc.train(start=chain_model, annotations=tmp_path / "known.tsv").save(tmp_path / "by hand")
    assert (tmp_path / "taught.morfcat").read_bytes() == (tmp_path / "by hand").read_bytes()


def test_relatives_follow_the_cuts_in_view(serve, write):
    rows = ("walk + ed", "walk + ing", "talk + ed", "red", "red", "side + walk", "ask + ed")
    server = serve(mc.load(write("".join(f"1 {row}\n" for row in rows))))
    found = ask(server, "relatives", word="Walked", cuts=[4])
    assert found["stem"] == {"morph": "walk", "words": [["side", "walk"], ["walk", "ing"]]}
    assert found["ending"] == {"morph": "ed", "words": [["ask", "ed"], ["talk", "ed"], ["red"]]}
    assert ask(server, "relatives", word="walked", cuts=[3])["ending"]["morph"] == "ked"
