"use strict";
// The server keeps the state. The page holds only the word in view, and the cuts being made in it.
const $ = (id) => document.getElementById(id);
const RIGHT_TO_LEFT = /^[^\p{L}]*[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
let view = { card: null, answers: [] };
let cuts = [], cursor = 1, isAsked = true, pending = Promise.resolve(), failures = 0;

async function request(name, body = {}) {
  const response = await fetch(`/${name}${location.search}`, { method: "POST", body: JSON.stringify(body) }).catch(() => {
    throw new Error("morfcat-teach has stopped. Your earlier answers are in the file; start it again to go on.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

// Keys that are typed ahead act in their order, unless something before them has failed.
function inTurn(action) {
  const failuresBefore = failures;
  pending = pending.then(() => failures === failuresBefore && action()).catch((error) => {
    failures += 1;
    say(`Not done: ${error.message}`, true);
  });
}

function say(message, isError = false) {
  $("message").textContent = message;
  $("message").className = isError ? "error" : "";
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A vowel sign needs something to sit on when it is shown apart from its consonant.
const withBase = (text) => text.replace(/^\p{M}/u, "◌$&");
const directionOf = (word) => (RIGHT_TO_LEFT.test(word) ? "rtl" : "ltr");

function wordButton(morphs, marked) {
  const parts = morphs.flatMap((morph) => ["·", element(morph === marked ? "b" : "span", {}, withBase(morph))]);
  const word = morphs.join("");
  return element("button", { dir: directionOf(word), onclick: () => inTurn(() => open(word)) }, ...parts.slice(1));
}

function show(next, asked, message = "") {
  [view, isAsked] = [next, asked];
  const { card, guesses } = view;
  cuts = card ? [...card.cuts] : [];
  cursor = cuts[0] ?? 1;
  $("progress").textContent = `${view.answered} in ${view.file}; the model has learned from ${view.learned}`;
  $("dots").textContent = guesses.map((wasAccepted) => (wasAccepted ? "●" : "○")).join("");
  $("lately").textContent = guesses.length ? `You accepted ${guesses.filter(Boolean).length} of its last ${guesses.length} guesses` : "";
  $("answers").replaceChildren(...view.answers.map((morphs) => wordButton(morphs)));
  $("task").textContent = !card ? "No word is left to ask about." : card.isAnswered ? "Your answer. Change it if you like." : "Is this how you would cut it?";
  $("word").textContent = card?.word ?? "";
  say(view.trouble || message, Boolean(view.trouble));
  drawLetters();
  drawRelatives();
  $("card").focus({ preventScroll: asked });
}

function drawLetters() {
  const letters = view.card?.letters ?? [];
  const parts = letters.flatMap((letter, at) => [
    element("button", {
      className: at === cursor ? "gap cursor" : "gap",
      tabIndex: -1,
      ariaLabel: `Cut before letter ${at + 1}, ${letter}`,
      ariaPressed: String(cuts.includes(at)),
      onclick: () => inTurn(() => toggle(at)),
    }),
    element("span", {}, withBase(letter)),
  ]);
  $("letters").dir = directionOf(view.card?.word ?? "");
  $("letters").style.setProperty("--length", letters.length);
  $("letters").replaceChildren(...parts.slice(1));
}

async function drawRelatives() {
  const [card, asked] = [view.card, cuts];
  const found = card && (await request("relatives", { word: card.word, cuts }).catch(() => null));
  if (asked !== cuts) return; // A later request is on its way.
  for (const kind of ["stem", "ending"]) {
    const { morph, words } = found?.[kind] ?? { morph: "", words: [] };
    $(kind).textContent = withBase(morph);
    $(`${kind}-words`).replaceChildren(...words.map((morphs) => wordButton(morphs, morph)));
    if (found && !words.length) $(`${kind}-words`).append(element("span", { className: "quiet" }, "None in the list."));
  }
}

function toggle(at) {
  if (!(at < view.card?.letters.length)) return;
  cursor = at;
  cuts = cuts.includes(at) ? cuts.filter((cut) => cut !== at) : [...cuts, at].sort((a, b) => a - b);
  drawLetters();
  drawRelatives();
  $("card").focus();
}

function move(rightwards) {
  const step = $("letters").dir === "rtl" ? -rightwards : rightwards;
  cursor = Math.max(1, Math.min(cursor + step, (view.card?.letters.length ?? 0) - 1));
  drawLetters();
}

async function open(word) {
  show(await request("view", { word }), word === undefined);
}

function review(step) {
  const at = view.answers.findIndex((morphs) => morphs.join("") === view.card?.word) + step;
  if (at >= -1 && at < view.answers.length) return open(view.answers[at]?.join(""));
}

const actions = {
  async accept() {
    if (!view.card) return;
    const { word } = view.card;
    const accepted = isAsked ? String(cuts) === String(view.card.cuts) : null;
    show(await request("answer", { word, cuts, accepted }), true, `Kept \u2068${word}\u2069.`);
  },
  async skip() {
    if (view.card) show(await request("skip", { word: view.card.word }), true);
  },
  async undo() {
    const next = await request("undo");
    show(next, !next.card.isAnswered, "Undone.");
  },
  save() {
    say("Saving…");
    $("card").focus();
    // Not awaited: the user may go on answering.
    request("save").then(({ message }) => say(message), (error) => say(`Not saved: ${error.message}`, true));
  },
};
const keys = {
  Enter: actions.accept,
  " ": () => toggle(cursor),
  ArrowLeft: () => move(-1),
  ArrowRight: () => move(1),
  ArrowUp: () => review(1),
  ArrowDown: () => review(-1),
  Escape: () => open(),
  s: actions.skip,
  u: actions.undo,
};
const keysWithControl = { s: actions.save, z: actions.undo };

document.addEventListener("keydown", (event) => {
  // On a keyboard for another script, a letter's key is known by its place.
  const letter = /^[a-z]$/i.test(event.key) ? event.key : event.code.match(/^Key(.)/)?.[1];
  const key = letter?.toLowerCase() ?? event.key;
  const isTyping = event.target === $("search") && key !== "Escape";
  const isPressing = event.target.tagName === "BUTTON" && (key === "Enter" || key === " ");
  if (isTyping || isPressing || event.altKey) return;
  const action = (event.ctrlKey || event.metaKey ? keysWithControl : keys)[key];
  if (action || key === "/") event.preventDefault();
  if (key === "/") $("search").select();
  // A key that is held down must not accept words that nobody has seen.
  if (action && (!event.repeat || key.startsWith("Arrow"))) inTurn(action);
});
$("form").onsubmit = (event) => {
  event.preventDefault();
  const word = $("search").value.trim();
  $("card").focus();
  inTurn(() => open(word || undefined));
};
for (const [name, action] of Object.entries(actions)) $(name).onclick = () => inTurn(action);
inTurn(open);
