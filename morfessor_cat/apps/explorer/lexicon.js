// The page's data, and searching it. A morph is a string in one category, which `tag` numbers.
const [PRE, STM, SUF] = [0, 1, 2];
const TAGS = ["PRE", "STM", "SUF", "NON"];
const NAMES = ["prefix", "stem", "suffix", "non-morpheme"];
const data = JSON.parse(byId("data").textContent);

const spelling = ([content]) => (Array.isArray(content) ? content.map(spelling).join("") : content);
const leaves = (node) => (Array.isArray(node[0]) ? node[0].flatMap(leaves) : [node]);
const keyOfMorph = (text, tag) => `${text}/${TAGS[tag]}`;

const everyWord = data.words.map(([text, count, tree, slots, chain, morphemes, family]) => (
  { text, count, tree, slots, chain, morphemes, family }));
const everyMorph = data.morphs.map(([tree, uses, left, right, clear, doubtful]) => (
  { text: spelling(tree), tag: tree[1], tree, uses, left, right, clear, doubtful }));
const words = new Map(everyWord.map((word) => [word.text, word]));
const morphs = new Map(everyMorph.map((morph) => [keyOfMorph(morph.text, morph.tag), morph]));
const wordsWith = new Map(), families = new Map();

function push(map, key, value) {
  const list = map.get(key);
  if (!list) map.set(key, [value]);
  else if (list.at(-1) !== value) list.push(value);
}

function indexTree(node, word) {
  push(wordsWith, keyOfMorph(spelling(node), node[1]), word);
  if (Array.isArray(node[0])) node[0].forEach((part) => indexTree(part, word));
}

for (const word of everyWord) {
  indexTree(word.tree, word);
  if (word.chain) push(families, word.family, word);
}

// The commonest first.
const morphsSpelled = (text) => TAGS.flatMap((_, tag) => morphs.get(keyOfMorph(text, tag)) ?? []).sort((a, b) => b.uses - a.uses);

// As Spelling.fold does, by the tables of folding.py.
function folded(text) {
  const { invisible, joined, ignored, stressMarks, letters } = data.folding;
  const without = (own, marks) => [...own].filter((character) => !marks.includes(character)).join("");
  let plain = without(text, invisible);
  for (const [old, usual] of Object.entries(joined)) plain = plain.replaceAll(old, usual);
  plain = without(plain.normalize("NFC"), ignored).replace(/\p{sc=Cyrillic}\p{M}+/gu, (unit) => without(unit, stressMarks));
  return [...plain.normalize("NFC")].map((character) => letters[character] ?? character).join("").normalize("NFC");
}

// The list holds each side of a hyphen as a word of its own, and the model cuts it so.
function piecesOf(text) {
  const marked = [...text].map((character) => (data.separators.includes(character) ? `\0${character}\0` : character));
  return marked.join("").split("\0").filter(Boolean);
}

function wordSpelled(text) {
  if (words.has(text)) return words.get(text);
  const trees = piecesOf(text).map((piece) => words.get(piece)?.tree ?? (data.separators.includes(piece) && [piece, STM]));
  return trees.length > 2 && trees.every(Boolean) ? { text, tree: trees.reduce((left, right) => [[left, right], STM]) } : null;
}

// What was typed: a word, or with a hyphen at its edge an affix, as grammars write them.
function lookUp(typed) {
  const query = folded(typed).trim();
  const [, before, text, after] = (!words.has(query) && query.match(/^(-?)(.+?)(-?)$/s)) || [query, "", query, ""];
  const isAffix = Boolean(before || after);
  const isTheWord = ({ tag, tree }) => tag === STM && Array.isArray(tree[0]) && words.has(text);
  const own = morphsSpelled(text).filter((morph) => (isAffix ? [after && PRE, before && SUF].includes(morph.tag) : !isTheWord(morph)));
  return { text, isAffix, own, tag: before ? SUF : PRE };
}

// Those that begin so come first. Accents count only if some word has the text as it is.
function wordsHolding(text) {
  const bare = (own) => own.normalize("NFD").replace(/[\u0300-\u036f]/g, "");
  const holding = everyWord.filter((word) => word.text.includes(text));
  const found = holding.length ? holding : everyWord.filter((word) => bare(word.text).includes(bare(text)));
  const rank = (word) => (word.text === text ? 0 : word.text.startsWith(text) ? 1 : 2);
  return found.sort((a, b) => rank(a) - rank(b));
}
