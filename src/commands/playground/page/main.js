// Ties the controls to the server, and keeps the user's work in the browser's storage.

/** @typedef {{text: string, arguments: string, input?: string, flags: Object<string, string>, example: string, view: string}} Draft */

const STORE = "kleene.playground";

/**
 * @param {string} path
 * @param {object} [body]
 */
async function ask(path, body) {
  const response = await fetch(path + location.search, body && { method: "POST", body: JSON.stringify(body) });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** @returns {{language?: string, drafts: Object<string, Draft>}} */
function restore() {
  try {
    return { drafts: {}, ...JSON.parse(localStorage.getItem(STORE)) };
  } catch {
    return { drafts: {} };
  }
}

const catalogue = await ask("/catalogue");
const saved = restore();
const editor = new Editor(save);
/** The job that each panel is waiting for. @type {Map<HTMLElement, string>} */
const jobs = new Map();
let language = catalogue.find(({ name }) => name === saved.language) ?? catalogue[0];
let view;

/** @returns {Draft} */
function draft() {
  const chosen = [...byId("flags").querySelectorAll("input")].filter((it) => (it.type === "text" ? it.value : it.checked));
  const flags = Object.fromEntries(chosen.map((it) => [it.name, it.type === "text" ? it.value : ""]));
  const [given, input] = [byId("arguments").value, byId("input").value];
  return { text: editor.text, arguments: given, input, flags, example: byId("example").value, view: view.name };
}

function save() {
  saved.language = language.name;
  saved.drafts[language.name] = draft();
  try {
    localStorage.setItem(STORE, JSON.stringify(saved));
  } catch {
    // The storage is full or turned off. The page works without it.
  }
}

/** @returns {Draft} */
function draftOf({ name, text, arguments: given, input, switches }) {
  return { text, arguments: given, input, flags: Object.fromEntries(switches.map((it) => [it, ""])), example: name, view: view?.name };
}

/** @param {Draft} draft */
function open({ text, arguments: given, input = "", flags, example, view: name }) {
  const field = ({ name, help, value }) => {
    const input = value
      ? element("input", { name, type: "text", placeholder: value, value: flags[name] ?? "" })
      : element("input", { name, type: "checkbox", checked: name in flags });
    return element("label", { title: help }, ...(value ? [name, input] : [input, name]));
  };
  const tab = (it) => element("button", { role: "tab", name: it.name, title: it.summary, onclick: () => choose(it, true) }, it.name);
  const views = language.views.slice(1);
  editor.text = text;
  byId("arguments").value = given;
  byId("input").value = input;
  byId("flags").replaceChildren(...language.flags.map(field));
  const own = element("option", { value: "", hidden: true }, "your own");
  byId("example").replaceChildren(...language.examples.map(({ name }) => new Option(name, name)), own);
  byId("example").value = example;
  byId("tabs").replaceChildren(...views.map(tab));
  stop([...jobs.keys()], true);
  showMessage(byId("output"), "Press Run, or Ctrl+Enter.");
  showMessage(byId("view"), "A run fills this in, and so does choosing a view.");
  choose(views.find((it) => it.name === name) ?? views[0], false);
}

/** @param {boolean} isWanted whether to work the view out at once */
function choose(chosen, isWanted) {
  view = chosen;
  for (const tab of byId("tabs").children) tab.ariaSelected = `${tab.name === view.name}`;
  byId("summary").textContent = view.summary;
  save();
  if (isWanted) fill(byId("view"), view);
}

/** @param {HTMLElement} panel */
async function fill(panel, { name, shape }) {
  stop([panel], true);
  const id = crypto.randomUUID();
  const job = { ...draft(), id, language: language.name, view: name, backend: byId("backend").value, level: Number(byId("level").value) };
  track(panel, id);
  showStatus(panel, "running…", false);
  try {
    const report = await ask("/run", job);
    if (jobs.get(panel) !== id) return;
    showReport(panel, shape, report);
    const problems = problemsOf(report);
    const isNews = panel.id === "output" || problems.length > 0;
    if (isNews && job.text === editor.text) editor.mark(problems);
  } catch (error) {
    if (jobs.get(panel) !== id) return;
    showMessage(panel, error instanceof TypeError ? "The playground is no longer running." : error.message);
  }
  track(panel, undefined);
}

/**
 * @param {HTMLElement} panel
 * @param {string|undefined} id
 */
function track(panel, id) {
  if (id) jobs.set(panel, id);
  else jobs.delete(panel);
  panel.ariaBusy = `${jobs.has(panel)}`;
  byId("stop").disabled = jobs.size === 0;
}

/**
 * @param {HTMLElement[]} panels
 * @param {boolean} isForgotten whether what they have printed so far is of no use
 */
function stop(panels, isForgotten) {
  const ids = panels.map((panel) => jobs.get(panel)).filter(Boolean);
  if (ids.length > 0) ask("/stop", ids).catch(() => {});
  if (isForgotten) panels.forEach((panel) => track(panel, undefined));
}

function run() {
  editor.mark([]);
  fill(byId("output"), language.views[0]);
  fill(byId("view"), view);
}

function openLanguage() {
  open(saved.drafts[language.name] ?? { ...draftOf(language.examples[0]), view: "" });
}

function openExample() {
  const before = saved.drafts[language.name];
  const isEdited = before.text.trim() && !language.examples.some(({ text }) => text === before.text);
  if (isEdited && !confirm("Replace your program with this example?")) byId("example").value = before.example;
  else open(draftOf(language.examples[byId("example").selectedIndex]));
}

byId("language").append(...catalogue.map(({ name, summary }) => new Option(`${name}: ${summary}`, name)));
byId("language").value = language.name;
byId("language").onchange = ({ target }) => {
  language = catalogue[target.selectedIndex];
  openLanguage();
};
byId("example").onchange = openExample;
// Once the text is the user's own, any example can be chosen again.
byId("text").addEventListener("input", () => (byId("example").value = ""), { capture: true });
byId("options").oninput = save;
byId("options").onkeydown = ({ key, target, ctrlKey }) => key === "Enter" && !ctrlKey && target.type === "text" ? run() : undefined;
byId("run").onclick = run;
byId("stop").onclick = () => stop([...jobs.keys()], false);
addEventListener("keydown", (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && run());
openLanguage();
