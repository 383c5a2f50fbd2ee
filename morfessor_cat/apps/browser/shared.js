"use strict";
// The model's strings only ever become text nodes, so none of them can be taken for markup.

const RIGHT_TO_LEFT = /^[^\p{L}]*[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
const byId = (id) => document.getElementById(id);
const number = (value) => value.toLocaleString("en");
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const directionOf = (word) => (RIGHT_TO_LEFT.test(word) ? "rtl" : "ltr");
// A vowel sign needs something to sit on when it is shown apart from its consonant.
const legible = (text) => text.replace(/^\p{M}/u, "\u25cc$&");
const isolated = (text) => element("bdi", {}, legible(text));
const note = (...children) => element("p", { className: "quiet" }, ...children);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// On a keyboard for another script, a letter's key or the slash is known by its place.
function keyOf({ key, code }) {
  if (/^[a-z/]$/i.test(key)) return key.toLowerCase();
  return code === "Slash" ? "/" : code.match(/^Key(.)/)?.[1].toLowerCase() ?? key;
}
