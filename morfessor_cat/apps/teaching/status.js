// What the page says around the word: the answers, the saved model, and faults in the file.
const MOST_PROBLEMS = 5;
const drawn = {};
let standing = { answers: [] };

// A part that has not changed is left alone, so that it keeps the focus and is not read out again.
function redraw(id, values, draw) {
  if (drawn[id] !== (drawn[id] = JSON.stringify(values))) byId(id).replaceChildren(...draw());
}

function showStatus(status) {
  const { answers, answered, file, model, problems, missing } = (standing = status);
  const state = status.isSaving ? "is being saved…" : status.isSaved ? "is saved." : answered ? "is not saved yet." : "will be the taught model.";
  byId("progress").textContent = `${counted(answered, "answer")} in ${file}.`;
  redraw("saved", state, () => [`${model} ${state}`]);
  byId("forecast").textContent = forecastText(status);
  byId("welcome").hidden = answered > 0;
  byId("problems").hidden = !problems.length && !missing.length;
  redraw("answers", answers, () => answers.map((morphs) => wordButton(morphs)));
  redraw("problems", [problems, missing], () => [
    ...(missing.length ? [missingWords(status)] : []),
    ...problems.slice(0, MOST_PROBLEMS).map(([text, word]) => element("p", {}, text, " ",
      word ? element("button", { onclick: () => act(() => open(word)) }, "Settle it") : "")),
    ...(problems.length > MOST_PROBLEMS ? [note(`And ${number(problems.length - MOST_PROBLEMS)} more.`)] : []),
  ]);
}

function missingWords({ missing, model, file }) {
  const choice = (name, label) => element("button", { id: name, onclick: () => act(() => decide(name)) }, label);
  return element("p", {}, `${model} knows ${counted(missing.length, "word")} that ${file} lacks: `,
    isolated(missing.slice(0, 8).join(", ") + (missing.length > 8 ? "…" : "")), ". It is not saved again until you choose. ",
    choice("restore", "Put them back"), " ", choice("forget", "Forget them"));
}

function forecastText({ forecast, forecastFrom, answered }) {
  if (!forecast) return answered < forecastFrom ? `After ${forecastFrom} answers, you will see here how well the model does.` : "";
  const right = Math.min(95, 5 * Math.round(20 * forecast.right));
  const gain = 100 * forecast.gain;
  return `It cuts about ${right}% of ordinary words as you would, give or take 10. ` + (gain < 1
    ? `More answers hardly pay now: another ${forecast.answers} would add only about a point. This is a good time to finish.`
    : `Another ${forecast.answers} answers should add about ${counted(Math.round(gain), "point")}.`);
}

function showFarewell({ message, commands }) {
  const steps = commands.flatMap(([purpose, command]) => [element("p", {}, `${purpose}:`), element("pre", {}, command)]);
  document.body.replaceChildren(element("section", { id: "farewell", role: "status" }, element("h1", {}, "Finished"),
    element("p", {}, message), note("morfcat-teach has ended, and you can close this tab. Put your own file for texts.txt."), ...steps));
}
