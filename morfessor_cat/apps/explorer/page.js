// The place in the lexicon lives in the address, so that Back, a reload and a copied link keep it.
const start = everyWord.find(({ text, tree }) => leaves(tree).length > 2 && words.has(spelling(tree[0][0])) && text.length > 8)
  ?? everyWord.find(({ tree }) => leaves(tree).length > 1) ?? everyWord[0];
const shown = {};
let place, isTyping = false;

function stemOf(typed) {
  const word = wordSpelled(folded(typed));
  return (word ? leaves(word.tree) : []).filter(([, tag]) => tag === STM).map(([text]) => text).sort((a, b) => b.length - a.length)[0] ?? "";
}

function placeOfAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  if (given.has("word") || given.has("morph")) return { find: "", word: "", morph: "", stem: "", ...Object.fromEntries(given) };
  const { text, tag } = everyMorph[0];
  return { find: "", word: start.text, morph: keyOfMorph(text, tag), stem: stemOf(start.text) };
}

function placeOfSearch(find) {
  const { text, isAffix, own: [first], tag } = lookUp(find);
  if (!text) return { ...place, find: "" };
  const word = isAffix ? "" : find.trim(), stem = stemOf(word) || (first?.tag === STM ? text : "");
  const morph = first ? keyOfMorph(text, first.tag) : isAffix ? keyOfMorph(text, tag) : stem && keyOfMorph(stem, STM);
  return { find, word, morph, stem };
}

function matches(find) {
  const { text, isAffix, own } = lookUp(find);
  const found = !text || isAffix ? [] : wordsHolding(text);
  return [row([...own, ...found], (item) => (own.includes(item) ? withCategory : wordButton)(item), 10)];
}

// Only what has changed is drawn again, so a list stays as it is while its items are opened.
function draw(next) {
  place = next;
  const parts = { matches: [place.find, matches], word: [place.word, wordCard], morph: [place.morph, morphCard], forms: [place.stem, formsCard] };
  for (const [id, [value, contents]] of Object.entries(parts)) {
    if (shown[id] === (shown[id] = value)) continue;
    const focused = byId(id).contains(document.activeElement) && document.activeElement.name;
    byId(id).replaceChildren(...(value ? contents(value) : []));
    if (focused) ([...byId(id).querySelectorAll("button")].findLast(({ name }) => name === focused) ?? byId(id)).focus({ preventScroll: true });
  }
  if (byId("search").value !== place.find && !isTyping) byId("search").value = place.find;
  fitTrees();
}

function fitTrees() {
  for (const tree of document.querySelectorAll(".tree")) {
    tree.classList.remove("outline");
    tree.classList.toggle("outline", tree.scrollWidth > tree.clientWidth);
  }
}

// The letters of one search make one step in the history.
function go(next, typed = false) {
  const hash = `#${new URLSearchParams(next)}`;
  if (hash !== location.hash) history[typed && isTyping ? "replaceState" : "pushState"](null, "", hash);
  isTyping = typed;
  draw(next);
}

// The list keeps the focus. For a pointer, the card comes into view; for a key, the list stays there.
function follow(change, { detail, target }) {
  const stem = change.word ? stemOf(change.word) : change.morph.endsWith("/STM") ? change.morph.slice(0, -4) : place.stem;
  const { top } = target.getBoundingClientRect();
  go({ ...place, ...change, stem: target.closest("#forms") ? place.stem : stem });
  if (target.isConnected) scrollBy(0, target.getBoundingClientRect().top - top);
  if (detail) byId(Object.keys(change)[0]).querySelector("h2").scrollIntoView({ block: "nearest" });
}

function step(button, key) {
  const list = button.closest(".row, tbody, ol");
  if (!list) return false;
  const onward = key === "ArrowDown" || key === (getComputedStyle(list).direction === "rtl" ? "ArrowLeft" : "ArrowRight");
  const buttons = [...list.querySelectorAll("button")], next = buttons[buttons.indexOf(button) + (onward ? 1 : -1)];
  next?.focus();
  if (next?.classList.contains("more")) next.click();
  if (next) document.activeElement.click();
  return true;
}

document.addEventListener("keydown", (event) => {
  const key = keyOf(event), inSearch = event.target === byId("search");
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  if (key === "/" && !inSearch) byId("search").select();
  else if (key === "ArrowDown" && inSearch) byId("matches").querySelector("button")?.focus();
  else if (!(key.startsWith("Arrow") && event.target.tagName === "BUTTON" && step(event.target, key))) return;
  event.preventDefault();
});
byId("search").oninput = () => go(placeOfSearch(byId("search").value), true);
byId("form").onsubmit = (event) => {
  event.preventDefault();
  go(placeOfSearch(byId("search").value));
  byId(place.word ? "word" : "morph").focus();
};
window.onpopstate = () => { isTyping = false; draw(placeOfAddress()); };
window.onresize = () => { fitTrees(); drawPlot(); };

const share = (part, total, what) => `${part < total ? `the ${number(part)} most frequent of ` : ""}${number(total)} ${what}`;
document.title = byId("title").textContent = `Morphs of ${data.name}`;
byId("summary").textContent = `${data.kind} model · ${share(data.wordsShown, data.wordTotal, "words")} · ${share(morphs.size, data.morphTotal, "entries")}`;
byId("source").textContent = data.source ? `Words from ${data.source}` : "";
["Prefixes", "Stems", "Suffixes"].forEach((title, tag) => {
  const own = everyMorph.filter((morph) => morph.tag === tag);
  byId("top").append(heading(`${title} (${number(own.length)})`), row(own, withUses, 18));
});
drawTemplate();
explainPlot();
draw(placeOfAddress());
drawPlot();
