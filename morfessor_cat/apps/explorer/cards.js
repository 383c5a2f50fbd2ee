// The contents of the cards: a word, a morph, the forms of a stem, and the template.
const heading = (text) => element("h3", {}, text);
const signed = (slot) => (slot < 0 ? `−${-slot}` : `+${slot}`);

// Its name lets it keep the focus when its card is drawn again.
function link(className, change, ...children) {
  const onclick = (event) => follow(change, event);
  return element("button", { className, name: String(Object.values(change)), onclick }, ...children);
}

const wordButton = (word) => link("", { word: word.text }, isolated(word.text));
const morphButton = (text, tag, caption = "") => link(`morph ${TAGS[tag]}`, { morph: keyOfMorph(text, tag) },
  isolated(text), element("small", {}, caption));
const withUses = ({ text, tag, uses }) => morphButton(text, tag, number(uses));
const withCategory = ({ text, tag, uses }) => morphButton(text, tag, `${NAMES[tag]}, ${number(uses)}`);

// Fills a list a page at a time, with a button for more.
function paged(list, items, draw, pageSize, wrap = (button) => button) {
  let shown = 0;
  const more = wrap(element("button", { className: "quiet more", dir: "ltr", onclick: () => extend().focus() }, "more…"));
  function extend() {
    const page = items.slice(shown, (shown += pageSize)).map(draw);
    more.remove();
    list.append(...page, ...(shown < items.length ? [more] : []));
    return page[0]?.querySelector("button") ?? page[0];
  }
  extend();
  return list;
}

const row = (items, draw, pageSize) => paged(element("div", { className: "row" }), items, draw, pageSize);

// `cells` gives an item's button, and then its other cells.
function table(headings, items, cells, dir = "ltr") {
  const line = (item) => element("tr", {}, ...cells(item).map((cell) => element("td", {}, cell)));
  const last = (button) => element("tr", {}, element("td", { colSpan: headings.length }, button));
  const head = element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, isolated(text))));
  const body = paged(element("tbody", {}), items, line, 12, last);
  return element("div", { className: "scroll", dir }, element("table", {}, element("thead", {}, head), body));
}

function drawTree(tree, rootCaption) {
  function draw(node) {
    const [content, tag] = node, hasParts = Array.isArray(content);
    const label = morphButton(spelling(node), tag, (node === tree && hasParts && rootCaption) || NAMES[tag]);
    if (!hasParts) return element("div", { className: "node leaf" }, label);
    return element("div", { className: "node" }, label, element("div", { className: "parts" }, ...content.map(draw)));
  }
  return element("div", { className: "tree", dir: directionOf(spelling(tree)) }, draw(tree));
}

function wordCard(typed) {
  const word = wordSpelled(folded(typed));
  if (!word) {
    const quoted = /^[\p{L}\p{M}\p{N}][\p{L}\p{M}\p{N}-]*$/u.test(typed) ? typed : "WORD";
    return [element("h2", {}, isolated(typed)), element("p", {}, "This word is not on the page. The model can cut it all the same:"),
      element("pre", {}, `${data.command} ${quoted}`)];
  }
  const frequency = word.count ? `Frequency in the word list: ${number(word.count)}`
    : word.count === 0 ? "An annotated word, which the list lacks" : "The list has each part of this word by itself";
  const parts = [element("h2", {}, isolated(word.text)), note(frequency), drawTree(word.tree, "word")];
  if (word.chain) {
    const steps = word.chain.map(([text, type, morpheme, probability]) => element("li", {},
      words.has(text) ? wordButton(words.get(text)) : isolated(text),
      element("span", { className: "quiet" }, ` ${type === "stop" ? "root" : type} `, isolated(morpheme ?? ""),
        ` · ${Math.round(100 * probability)}%`)));
    const family = families.get(word.family);
    parts.push(heading("Morphemes"), element("p", {}, isolated(word.morphemes)), heading("Chain"), element("ol", {}, ...steps),
      heading(`Family (${number(family.length)})`), row(family, wordButton, 12));
  }
  return parts;
}

function morphCard(key) {
  const text = key.slice(0, -4), tag = TAGS.indexOf(key.slice(-3)), morph = morphs.get(key);
  const wordsAt = (places) => places.map((place) => everyWord[place]);
  const others = new Set([...wordsAt(morph?.doubtful ?? []), ...(wordsWith.get(key) ?? [])]);
  const examples = morph?.clear.length && tag !== STM ? wordsAt(morph.clear) : [...new Set([...wordsAt(morph?.clear ?? []), ...others])];
  examples.forEach((word) => others.delete(word));
  const slots = data.slots.filter(([slot, affix]) => affix === text && tag === (slot < 0 ? PRE : SUF)).map(([slot]) => signed(slot));
  const namesakes = morphsSpelled(text).filter((other) => other !== morph);
  const parts = [element("h2", {}, isolated(text), " ", element("span", { className: "quiet" }, NAMES[tag] ?? "")),
    note(!morph ? `The page has no such ${NAMES[tag] ?? "morph"} among its entries.` : [
      `${counted(morph.uses, "use")} in the words of the list`, ...(slots.length ? [`slot ${slots.join(" or ")}`] : []),
      `left perplexity ${number(morph.left)}`, `right perplexity ${number(morph.right)}`].join(" · "))];
  if (namesakes.length) parts.push(heading("The same letters as"), row(namesakes, withCategory, 4));
  if (Array.isArray(morph?.tree[0])) parts.push(heading("Parts"), drawTree(morph.tree));
  if (examples.length) parts.push(heading(`Words (${number(examples.length)})`), row(examples, wordButton, 20));
  if (others.size) {
    parts.push(element("details", {}, element("summary", { className: "quiet" }, `Less clear cases (${number(others.size)})`),
      note("The model cuts these so too, but the rest of the word is very short, or is rare or unknown as a word."),
      row([...others], wordButton, 20)));
  }
  return parts;
}

// A word's morphs by slot. One that is out of order shares its inner neighbour's cell, so that a row spells its word.
function cellsOf(word, stem, usualSlot) {
  const own = leaves(word.tree), at = own.findIndex(([text, tag]) => text === stem && tag === STM);
  if (at < 0 || own.some((_, place) => place !== at && Math.sign(word.slots[place]) !== Math.sign(place - at))) return null;
  const cells = new Map(), slots = [...word.slots];
  own.forEach((leaf, place) => {
    const usual = usualSlot(leaf);
    if ((slots[place - 1] ?? -Infinity) < usual && usual < (slots[place + 1] ?? Infinity)) slots[place] = usual;
  });
  own.forEach(([text], place) => push(cells, place < at ? Math.min(...slots.slice(place, at)) : Math.max(...slots.slice(at, place + 1)), { text }));
  return cells;
}

function formsCard(stem) {
  const related = wordsWith.get(keyOfMorph(stem, STM)) ?? [], uses = new Map();
  for (const { tree, slots } of related) leaves(tree).forEach((leaf, place) => push(uses, String(leaf), { slot: slots[place] }));
  // An affix with two slots keeps to the commoner one in this table, which is the median.
  const usualSlot = (leaf) => uses.get(String(leaf)).sort((a, b) => a.slot - b.slot).at(uses.get(String(leaf)).length >> 1).slot;
  const forms = related.map((word) => ({ word, cells: cellsOf(word, stem, usualSlot) })).filter(({ cells }) => cells);
  const slots = [...new Set(forms.flatMap(({ cells }) => [...cells.keys()]))].sort((a, b) => a - b);
  const cell = (slot, own = []) => element("span", { className: TAGS[STM + Math.sign(slot)] },
    ...own.flatMap(({ text }) => [" ", isolated(text)]));
  const line = ({ word, cells }) => [wordButton(word), ...slots.map((slot) => cell(slot, cells.get(slot))), number(word.count)];
  return !forms.length ? [] : [element("h2", {}, "Forms of ", isolated(stem), ` (${number(forms.length)})`),
    table(["word", ...slots.map((slot) => (slot ? signed(slot) : "stem")), "frequency"], forms, line, directionOf(stem))];
}

function drawTemplate() {
  const slots = new Map([[0, everyMorph.filter(({ tag, tree }) => tag === STM && !Array.isArray(tree[0]))]]);
  for (const [slot, text, uses] of data.slots) push(slots, slot, { text, tag: slot < 0 ? PRE : SUF, uses });
  byId("template").dir = directionOf(everyWord[0].text);
  byId("template").append(...[...slots].sort(([a], [b]) => a - b).map(([slot, own]) => element("div",
    { className: TAGS[STM + Math.sign(slot)] }, element("h3", {}, isolated(slot ? signed(slot) : "stem")), row(own, withUses, 8))));
}
