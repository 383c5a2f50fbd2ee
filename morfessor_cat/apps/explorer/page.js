"use strict";
// The model's strings only ever become text nodes, so none of them can be taken for markup.

const TAGS = ["PRE", "STM", "SUF", "NON"];
const NAMES = ["prefix", "stem", "suffix", "non-morpheme"];
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{1e900}-\u{1e95f}]/u;
const byId = (id) => document.getElementById(id);
const number = (value) => value.toLocaleString("en");
const data = JSON.parse(byId("data").textContent);

const words = new Map();
const morphs = new Map();
const wordsWith = new Map();
const families = new Map();

function push(map, key, value) {
  const list = map.get(key);
  if (!list) map.set(key, [value]);
  else if (list.at(-1) !== value) list.push(value);
}

function spelling([content]) {
  return Array.isArray(content) ? content.map(spelling).join("") : content;
}

function leaves(node) {
  return Array.isArray(node[0]) ? node[0].flatMap(leaves) : [node];
}

function indexTree(node, word) {
  push(wordsWith, spelling(node), word);
  if (Array.isArray(node[0])) node[0].forEach((part) => indexTree(part, word));
}

for (const [text, count, tree, chain, morphemes, family] of data.words) {
  const word = { text, count, tree, chain, morphemes, family };
  words.set(text, word);
  indexTree(tree, word);
  if (chain) push(families, family, word);
}
const everyWord = [...words.values()];
for (const [text, count, shares, left, right, tree, clear, doubtful] of data.morphs) {
  const tag = shares.indexOf(Math.max(...shares));
  morphs.set(text, { text, count, shares, left, right, tree, tag, clear, doubtful });
}

// Building blocks

function element(name, className, ...children) {
  const node = document.createElement(name);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

// A morph may begin with a vowel sign, which needs something to sit on.
const legible = (text) => text.replace(/^(?=\p{M})/u, "\u25cc");
const isolated = (text) => element("bdi", "", legible(text));
const note = (...children) => element("p", "quiet", ...children);
const heading = (text) => element("h3", "", text);

function button(className, action, ...children) {
  const node = element("button", className, ...children);
  node.type = "button";
  node.addEventListener("click", action);
  return node;
}

function goTo(id) {
  byId(id).focus({ preventScroll: true });
  byId(id).scrollIntoView({ block: "nearest" });
}

function wordButton(word) {
  return button("", () => { showWord(word); goTo("word"); }, isolated(word.text));
}

function morphButton(text, tag, caption) {
  const open = () => { showMorph(text); goTo("morph"); };
  return button(`morph ${TAGS[tag]}`, open, isolated(text), element("small", "", caption));
}

// A row of buttons that shows a page at a time.
function row(items, toButton, pageSize) {
  const node = element("div", "row");
  let shown = 0;
  const more = button("quiet", () => extend()[0].focus(), "more…");
  function extend() {
    const page = items.slice(shown, shown + pageSize).map(toButton);
    shown += page.length;
    more.remove();
    node.append(...page, ...(shown < items.length ? [more] : []));
    return page;
  }
  extend();
  return node;
}

function drawTree(tree, rootCaption) {
  function draw(node) {
    const [content, tag] = node;
    const label = morphButton(spelling(node), tag, (node === tree && Array.isArray(content) && rootCaption) || NAMES[tag]);
    if (!Array.isArray(content)) return element("div", "node leaf", label);
    return element("div", "node", label, element("div", "parts", ...content.map(draw)));
  }
  const box = element("div", "tree", draw(tree));
  box.dir = RIGHT_TO_LEFT.test(spelling(tree)) ? "rtl" : "ltr";
  return box;
}

// The word and the morph

function showWord(word) {
  const parts = [element("h2", "", isolated(word.text)), note(`Count ${number(word.count)}`), drawTree(word.tree, "word")];
  if (word.chain) {
    const steps = word.chain.map(([text, type, morpheme, probability]) => element("li", "",
      words.has(text) ? wordButton(words.get(text)) : isolated(text),
      element("span", "quiet", ` ${type === "stop" ? "root" : type} `, isolated(morpheme ?? ""),
        ` · ${Math.round(100 * probability)}%`)));
    const family = families.get(word.family);
    parts.push(heading("Morphemes"), element("p", "", isolated(word.morphemes)),
      heading("Chain"), element("ol", "", ...steps),
      heading(`Family (${number(family.length)})`), row(family, wordButton, 12));
  }
  byId("word").replaceChildren(...parts);
}

function bar(share, tag) {
  const fill = element("div", TAGS[tag]);
  fill.style.width = `${100 * share}%`;
  return element("div", "bar", element("span", "", NAMES[tag]), element("div", "track", fill),
    element("span", "", `${Math.round(100 * share)}%`));
}

function showMorph(text) {
  const morph = morphs.get(text);
  const wordsAt = (places) => places.map((place) => everyWord[place]);
  const all = new Set([...wordsAt(morph?.doubtful ?? []), ...(wordsWith.get(text) ?? [])]);
  const examples = morph?.clear.length ? wordsAt(morph.clear) : [...all];
  examples.forEach((word) => all.delete(word));
  const parts = [element("h2", "", isolated(text))];
  if (morph) {
    parts.push(note(`Count ${number(morph.count)} · left perplexity ${number(morph.left)} · right perplexity ${number(morph.right)}`),
      heading("Category probabilities"), ...morph.shares.slice(0, morph.shares[3] ? 4 : 3).map(bar));
    if (morph.tree) parts.push(heading("Parts"), drawTree(morph.tree));
  } else {
    parts.push(note("This has no entry of its own among the morphs on this page."));
  }
  if (examples.length) parts.push(heading(`Words (${number(examples.length)})`), row(examples, wordButton, 20));
  if (all.size) {
    const others = element("details", "", element("summary", "quiet", `Less clear cases (${number(all.size)})`));
    others.addEventListener("toggle", () => others.append(row([...all], wordButton, 20)), { once: true });
    parts.push(others);
  }
  byId("morph").replaceChildren(...parts);
}

// Search

function folded(text) {
  let plain = text.trim().normalize("NFC").replaceAll("’", "'");
  if (!data.keepCase) {
    plain = plain.replaceAll("İ", "i").replaceAll("I", data.dotlessI ? "ı" : "i").toLowerCase().replaceAll("ς", "σ");
  }
  if (words.has(plain)) return plain; // older models keep joiners
  for (const [old, usual] of Object.entries(data.sameLetters)) plain = plain.replaceAll(old, usual);
  return plain.replace(/[\u00ad\u200c\u200d]/g, "");
}

function search() {
  const query = folded(byId("search").value);
  if (!query) return byId("matches").replaceChildren();
  const starting = words.has(query) ? [words.get(query)] : [];
  const containing = [];
  for (const word of words.values()) {
    const at = word.text === query ? -1 : word.text.indexOf(query);
    if (at >= 0) (at ? containing : starting).push(word);
  }
  const found = starting.concat(containing);
  byId("matches").replaceChildren(row(found, wordButton, 8));
  if (found.length) showWord(found[0]);
  else byId("word").replaceChildren(element("h2", "", isolated(query)),
    note("No word on this page contains this. morfcat-segment can segment any word."));
  if (morphs.has(query)) showMorph(query);
}

byId("search").addEventListener("input", search);
byId("form").addEventListener("submit", (event) => { event.preventDefault(); search(); goTo("word"); });
document.addEventListener("keydown", (event) => {
  const inSearch = event.target === byId("search");
  if (event.key === "/" && !inSearch) byId("search").select();
  else if (event.key === "ArrowDown" && inSearch) byId("matches").querySelector("button")?.focus();
  else return;
  event.preventDefault();
});

// The commonest morphs, and the plot

function showTop() {
  byId("top").append(element("h2", "", "Commonest morphs"));
  ["Prefixes", "Stems", "Suffixes"].forEach((title, tag) => {
    const weight = (morph) => Math.round(morph.count * morph.shares[tag]);
    const list = [...morphs.values()].filter((morph) => morph.tag === tag).sort((a, b) => weight(b) - weight(a));
    byId("top").append(heading(`${title} (${number(list.length)})`),
      row(list, (morph) => morphButton(morph.text, tag, number(weight(morph))), 18));
  });
}

function shape(name, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  node.append(...children);
  return byId("plot").appendChild(node);
}

function showPlot() {
  const plotted = [...morphs.values()].slice(0, 1200);
  const highest = Math.max(10, data.threshold ?? 0, ...plotted.map((m) => Math.max(m.left, m.right)));
  const scale = (value) => Math.log(value) / Math.log(1.6 * highest);
  const x = (value) => 52 + 356 * scale(value);
  const y = (value) => 288 - 280 * scale(value);
  function cross(value, className) {
    shape("line", { class: className, x1: x(value), x2: x(value), y1: 8, y2: 294 });
    shape("line", { class: className, x1: 46, x2: 412, y1: y(value), y2: y(value) });
  }
  for (let tick = 1; tick <= 1.5 * highest; tick *= 10) {
    cross(tick, "");
    shape("text", { x: x(tick), y: 307, "text-anchor": "middle" }, number(tick));
    shape("text", { x: 42, y: y(tick) + 3, "text-anchor": "end" }, number(tick));
  }
  shape("text", { x: 230, y: 324, "text-anchor": "middle" }, "left perplexity: high for suffixes");
  shape("text", { transform: "translate(10 150) rotate(-90)", "text-anchor": "middle" }, "right perplexity: high for prefixes");
  for (const morph of [...plotted].reverse()) {
    const r = 1.5 + 5 * Math.sqrt(morph.count / plotted[0].count);
    const dot = shape("circle", { class: TAGS[morph.tag], cx: x(morph.left), cy: y(morph.right), r });
    dot.append(shape("title", {}, legible(morph.text)));
    dot.addEventListener("click", () => { showMorph(morph.text); goTo("morph"); });
  }
  const named = [];
  for (const morph of plotted.filter(({ tag }) => tag === 0 || tag === 2).slice(0, 40)) {
    const at = { x: x(morph.left), y: y(morph.right) - 8 };
    if (named.every((other) => Math.abs(other.x - at.x) > 26 || Math.abs(other.y - at.y) > 13)) {
      named.push(at);
      shape("text", { class: `name ${TAGS[morph.tag]}`, ...at, "text-anchor": "middle" }, legible(morph.text));
    }
  }
  if (data.threshold) cross(data.threshold, "threshold");
  byId("plot-note").textContent = `How varied the neighbours of the ${number(plotted.length)} commonest morphs are. `
    + (data.threshold ? `The dashed lines are the paper's threshold for affixes, ${number(data.threshold)}.`
      : "This model cuts words without a perplexity threshold.");
}

function share(shown, total, what) {
  return `${shown < total ? `the ${number(shown)} most frequent of ` : ""}${number(total)} ${what}`;
}

document.title = byId("title").textContent = `Morphs of ${data.name}`;
byId("summary").textContent = `${data.kind} model · ${share(words.size, data.wordTotal, "words")} · ${share(morphs.size, data.morphTotal, "entries")}`;
byId("source").textContent = data.source ? `Words from ${data.source}` : "";
showTop();
showPlot();
showWord(everyWord.find(({ text, tree }) => leaves(tree).length > 2 && words.has(spelling(tree[0][0])) && text.length > 8)
  ?? everyWord.find(({ tree }) => leaves(tree).length > 1) ?? everyWord[0]);
showMorph(data.morphs[0][0]);
