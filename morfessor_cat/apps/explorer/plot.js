// The plot of perplexities. It is drawn at its size on the screen, so that its text can be read at any width.
const plotted = everyMorph.slice(0, 1200);
const PILE = 9; // Pixels. Morphs within such a square share one dot.
const NAMED = 12;

function shape(name, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  node.append(...children);
  return byId("plot").appendChild(node);
}

function drawPlot() {
  const width = byId("plot").getBoundingClientRect().width, height = Math.min(width, 420), bottom = height - 46;
  const reach = (side) => 1.5 * Math.max(10, data.threshold ?? 0, ...plotted.map((morph) => morph[side]));
  const [widest, highest] = [reach("left"), reach("right")];
  const x = (value) => 62 + (width - 78) * Math.log(value) / Math.log(widest);
  const y = (value) => bottom - (bottom - 8) * Math.log(value) / Math.log(highest);
  byId("plot").replaceChildren();
  byId("plot").style.height = `${height}px`;
  for (const [value, kind] of [...[1, 10, 100, 1000, 10000].map((tick) => [tick, ""]), [data.threshold ?? Infinity, "threshold"]]) {
    if (value <= widest) shape("line", { class: kind, x1: x(value), x2: x(value), y1: 8, y2: bottom + 8 });
    if (value <= highest) shape("line", { class: kind, x1: 54, x2: width, y1: y(value), y2: y(value) });
    if (value <= widest && !kind) shape("text", { x: x(value), y: bottom + 22 }, number(value));
    if (value <= highest && !kind) shape("text", { x: 36, y: y(value) + 4 }, number(value));
  }
  shape("text", { x: width / 2 + 26, y: height - 4 }, "left perplexity: high for suffixes");
  shape("text", { transform: `translate(11 ${bottom / 2}) rotate(-90)` }, "right perplexity: high for prefixes");
  const piles = new Map();
  for (const morph of plotted) push(piles, String([x(morph.left), y(morph.right)].map((at) => Math.round(at / PILE))), morph);
  for (const pile of [...piles.values()].reverse()) drawDot(pile, x(pile[0].left), y(pile[0].right));
  const affixes = [PRE, SUF].flatMap((tag) => plotted.filter((morph) => morph.tag === tag).slice(0, NAMED * Math.min(1, width / 450)));
  const taken = affixes.map(({ left, right }) => ({ x: x(left), y: y(right), half: 4 }));
  for (const morph of affixes.sort((a, b) => b.uses - a.uses)) drawName(morph, x(morph.left), y(morph.right), taken, width, bottom);
}

function drawDot(pile, cx, cy) {
  const [{ text, tag, uses }] = pile, r = 2.5 + 5 * Math.sqrt(uses / Math.max(1, plotted[0].uses));
  const title = pile.slice(0, 5).map((morph) => legible(morph.text)).join(", ") + (pile.length > 5 ? "…" : "");
  shape("circle", { class: `${TAGS[tag]}${pile.length > 1 ? " pile" : ""}`, cx, cy, r }, shape("title", {}, title)).onclick = (event) => {
    byId("pile").replaceChildren(...(pile.length > 1 ? [heading(`On that dot (${number(pile.length)})`), row(pile, withUses, 20)] : []));
    if (pile.length === 1) follow({ morph: keyOfMorph(text, tag) }, event);
  };
}

// Affixes crowd along the axes, so a name goes to the nearest free place away from its axis, on a line to its dot.
function drawName({ text, tag }, x1, y1, taken, width, bottom) {
  const name = shape("text", { class: `name ${TAGS[tag]}` }, legible(text)), half = name.getComputedTextLength() / 2 + 3;
  for (let distance = 16; distance < width; distance += 8) {
    for (const aside of [0, -0.6, 0.6, -1.5, 1.5]) {
      const [right, up] = tag === PRE ? [distance + half, aside * distance] : [aside * distance, distance];
      const x = x1 + right, y = y1 - up;
      if (x - half < 66 || x + half > width || y < 10 || y > bottom - 12) continue;
      if (taken.some((other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < 15)) continue;
      taken.push({ x, y, half });
      name.setAttribute("transform", `translate(${x} ${y + 4})`);
      return byId("plot").prepend(shape("line", { class: TAGS[tag], x1, y1, x2: x, y2: y }));
    }
  }
  name.remove();
}

function explainPlot() {
  const tags = [...new Set(plotted.map(({ tag }) => tag))].sort();
  byId("legend").append(...tags.map((tag) => element("span", { className: TAGS[tag] }, `● ${NAMES[tag]}`)),
    element("span", {}, "○ several morphs: click to list them"));
  byId("plot-note").textContent = `How varied the neighbours of the ${number(plotted.length)} commonest morphs are. A larger dot has more uses. `
    + (data.threshold ? `The dashed lines are the paper's threshold for affixes, ${number(data.threshold)}.` : "");
  byId("plot-table").append(table(["morph", "uses", "left", "right"], plotted,
    ({ text, tag, uses, left, right }) => [morphButton(text, tag, NAMES[tag]), ...[uses, left, right].map(number)]));
}
