// The file keeps the answers. The page holds only the word in view, and the cuts being made in it.
const GLANCE = 300; // Milliseconds for which a new word must be in view before it can be answered.
const POLL = 1500;
const steps = JSON.parse(sessionStorage.steps ?? "[]"); // What this tab may undo.
const drafts = new Map(); // The cuts of unanswered words that were left for a look at another.
let card = null, asked, cuts = [], cursor = 1;
let isWaiting = false, isFinished = false, glance = null, mayDrop = false, requests = 0;

async function request(name, body = {}) {
  const response = await fetch(`/${name}${location.search}`, { method: "POST", body: JSON.stringify(body) }).catch(() => {
    throw new Error("morfcat-teach has stopped. Your earlier answers are in the file; start it again to go on.");
  });
  if (!response.ok) throw Object.assign(new Error(await response.text()), { isStale: response.status === 409 });
  return response.json();
}

// Nothing is typed ahead: a key that comes during a wait would act on a word that nobody has seen.
async function act(action) {
  if (isWaiting || isFinished) return;
  isWaiting = true;
  requests += 1;
  showBusy();
  try {
    await action();
  } catch (error) {
    say(`Not done: ${error.message}`, true);
  }
  isWaiting = false;
  showBusy();
}

function showBusy() {
  document.body.ariaBusy = String(isWaiting || glance !== null);
}

function setGlance(isOn) {
  clearTimeout(glance);
  glance = isOn ? setTimeout(setGlance, GLANCE, false) : null;
  showBusy();
}

function say(message, isError = false) {
  if (isFinished) return;
  byId("message").textContent = message;
  byId("message").className = isError ? "error" : "";
}

function wordButton(morphs, marked) {
  const parts = morphs.flatMap((morph) => ["·", element(morph === marked ? "b" : "span", {}, legible(morph))]);
  const word = morphs.join("");
  return element("button", { dir: directionOf(word), onclick: () => act(() => open(word)) }, ...parts.slice(1));
}

function show(view, message = "") {
  card = view.card;
  cuts = card ? (card.was ?? drafts.get(card.word) ?? card.cuts) : [];
  cursor = cuts[0] ?? 1;
  mayDrop = false;
  setGlance(true);
  showStatus(view.status);
  byId("task").textContent = !card ? "No word is left to ask about." : card.was ? "Your answer. Change it if you like." : "Is this how you would cut it?";
  byId("word").textContent = card?.word ?? "";
  say(message);
  drawLetters();
  drawRelatives();
  byId("card").focus({ preventScroll: card?.word === asked });
}

function drawLetters() {
  const box = byId("letters"), letters = card?.letters ?? [];
  const parts = letters.flatMap((letter, at) => [
    element("button", {
      className: at === cursor ? "gap cursor" : "gap",
      tabIndex: -1,
      ariaLabel: `Cut before letter ${at + 1}, ${letter}`,
      ariaPressed: String(cuts.includes(at)),
      onclick: () => act(() => toggle(at)),
    }),
    element("span", {}, legible(letter)),
  ]);
  box.dir = directionOf(card?.word ?? "");
  box.replaceChildren(...parts.slice(1));
  const pixels = [...box.querySelectorAll("span")].reduce((sum, span) => sum + span.getBoundingClientRect().width, 0);
  // With room for a few more cuts, so that the letters keep their size while they are cut.
  const gaps = 0.2 * letters.length + 0.4 * Math.max(cuts.length + 1, letters.length / 2);
  box.style.setProperty("--width", (pixels / parseFloat(getComputedStyle(box).fontSize) + gaps).toFixed(1));
}

async function drawRelatives() {
  const shown = cuts;
  const found = card && (await request("relatives", { word: card.word, cuts }).catch(() => null));
  if (shown !== cuts || isFinished) return; // A later request is on its way.
  for (const kind of ["stem", "ending"]) {
    const { morph, words } = found?.[kind] ?? { morph: "", words: [] };
    byId(kind).textContent = legible(morph);
    byId(`${kind}-words`).replaceChildren(...words.map((morphs) => wordButton(morphs, morph)));
    if (found && !words.length) byId(`${kind}-words`).append(note("None in the list."));
  }
}

function toggle(at) {
  if (!(at < card?.letters.length)) return;
  cursor = at;
  cuts = cuts.includes(at) ? cuts.filter((cut) => cut !== at) : [...cuts, at].sort((a, b) => a - b);
  drafts.set(card.word, cuts);
  mayDrop = false;
  setGlance(false);
  drawLetters();
  drawRelatives();
  byId("card").focus();
}

function move(rightwards) {
  const step = byId("letters").dir === "rtl" ? -rightwards : rightwards;
  cursor = Math.max(1, Math.min(cursor + step, (card?.letters.length ?? 0) - 1));
  drawLetters();
}

const isChanged = () => Boolean(card?.was) && String(cuts) !== String(card.was);

// An old answer that was changed is left only at the second try.
function mayLeave() {
  if (!isChanged() || mayDrop) return true;
  say("You changed this answer. Enter keeps the change; do the same again to drop it.", true);
  byId("card").focus();
  mayDrop = true;
  return false;
}

// With no word, it returns to the question.
async function open(word) {
  if (!mayLeave()) return;
  let view = await request("view", { word: word ?? asked });
  if (!word && view.card?.was) view = await request("view");
  if (!word) asked = view.card?.word;
  show(view);
}

function review(step) {
  const words = standing.answers.map((morphs) => morphs.join(""));
  const at = words.indexOf(card?.word) + step;
  if (at >= -1 && at < words.length) return open(words[at]);
}

// The file decides. If it has changed since the word was shown, the word is shown as it is now.
async function change(name, body, word) {
  try {
    return await request(name, body);
  } catch (error) {
    if (error.isStale) show(await request("view", { word }));
    throw error;
  }
}

async function goOn(name, body, verb) {
  const { word } = card;
  const view = await change(name, { word, ...body }, word);
  steps.push({ step: view.step, word });
  sessionStorage.steps = JSON.stringify(steps);
  drafts.delete(word);
  asked = view.card?.word;
  show(view, `${verb} \u2068${word}\u2069.`);
}

async function decide(name) {
  showStatus(await request(name));
  byId("card").focus();
}

const actions = {
  accept: () => card && !glance && goOn("answer", { cuts, was: card.was }, "Kept"),
  skip: () => card && !glance && (card.was ? open() : goOn("skip", {}, "Skipped")),
  async undo() {
    if (!mayLeave()) return;
    const { step, word } = steps.at(-1) ?? { step: null };
    const view = await change("undo", { step }, word).catch((error) => {
      if (error.isStale) steps.pop(); // It is no longer this tab's answer.
      throw error;
    });
    steps.pop();
    sessionStorage.steps = JSON.stringify(steps);
    if (!view.card.was) asked = word;
    show(view, "Undone.");
  },
  async finish() {
    if (!mayLeave()) return;
    say("Saving…");
    showFarewell(await request("finish"));
    isFinished = true;
  },
};

// The user may go on answering meanwhile.
function save() {
  say("Saving…");
  request("save").then(({ message }) => say(message), (error) => say(`Not saved: ${error.message}`, true)).then(refresh);
}

async function refresh() {
  const before = requests;
  const status = await request("status").catch((error) => ({ ...standing, problems: [[error.message]], missing: [] }));
  if (before === requests && !isFinished && status.file) showStatus(status);
}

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

document.addEventListener("keydown", (event) => {
  const key = keyOf(event), hasControl = event.ctrlKey || event.metaKey;
  const isTyping = event.target === byId("search") && key !== "Escape";
  const isPressing = event.target.tagName === "BUTTON" && (key === "Enter" || key === " ");
  const action = hasControl ? key === "z" && actions.undo : keys[key];
  if (isFinished || event.altKey) return;
  if (hasControl && key === "s") save();
  else if (isTyping || isPressing) return;
  else if (key === "/") byId("search").select();
  else if (!action) return;
  else if (!event.repeat || key.startsWith("Arrow")) act(action);
  event.preventDefault();
});
byId("form").onsubmit = (event) => {
  event.preventDefault();
  byId("card").focus();
  const word = byId("search").value.replace(/[\u200e\u200f\u202a-\u202e\u2066-\u2069]/g, "").trim();
  act(() => open(word || undefined));
};
// The second click of a double click is no answer, however slowly it comes.
for (const [name, action] of Object.entries(actions)) byId(name).onclick = (event) => event.detail < 2 && act(action);
byId("save").onclick = () => { save(); byId("card").focus(); };
window.onbeforeunload = (event) => { if (isChanged() && !isFinished) event.preventDefault(); };
act(open).then(async () => {
  while (!isFinished) await new Promise((wake) => setTimeout(wake, POLL)).then(() => document.hidden || refresh());
});
