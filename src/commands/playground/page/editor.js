// A text area with line numbers beside it, and the places of errors marked behind it.

/** @typedef {{line: number, column: number, length: number, severity: string, message: string}} Problem */

/**
 * Makes an element. A string among its children is always text, and never markup.
 * @param {string} tag
 * @param {object} properties
 * @param {...(Node|string)} children
 * @returns {HTMLElement}
 */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {string} id */
const byId = (id) => document.getElementById(id);

class Editor {
  /** @param {() => void} onChange */
  constructor(onChange) {
    this.area = byId("text");
    this.area.addEventListener("input", () => {
      this.mark([]);
      onChange();
    });
    this.area.addEventListener("scroll", () => this.#follow());
    this.area.addEventListener("keydown", (event) => this.#keepIndent(event));
  }

  get text() {
    return this.area.value;
  }

  set text(text) {
    this.area.value = text;
    this.area.scrollTo(0, 0);
    this.mark([]);
  }

  /** @param {Problem[]} problems */
  mark(problems) {
    const lines = this.text.split("\n");
    const first = (index) => problems.find((problem) => problem.line === index + 1);
    const numbers = document.createDocumentFragment();
    const marks = document.createDocumentFragment();
    lines.forEach((line, index) => {
      const problem = first(index);
      numbers.append(element("span", { className: problem?.severity ?? "" }, `${index + 1}`));
      if (problems.length > 0) marks.append(...(problem ? underlined(line, problem) : [line]), "\n");
    });
    byId("numbers").replaceChildren(numbers);
    byId("marks").replaceChildren(marks);
    byId("problems").replaceChildren(...problems.map((problem) => this.#link(problem)));
    this.#follow();
  }

  /** @param {Problem} problem */
  #link({ line, column, severity, message }) {
    const onclick = () => {
      const lines = this.text.split("\n").slice(0, line);
      const start = [...(lines.pop() ?? "")].slice(0, column - 1).join("");
      const offset = [...lines, start].join("\n").length;
      this.area.setSelectionRange(offset, offset);
      this.area.focus();
    };
    return element("button", { className: severity, onclick }, `${line}:${column}  ${message}`);
  }

  #follow() {
    byId("numbers").scrollTop = this.area.scrollTop;
    byId("marks").scrollTo(this.area.scrollLeft, this.area.scrollTop);
  }

  /** @param {KeyboardEvent} event */
  #keepIndent(event) {
    if (event.key !== "Enter" || event.ctrlKey || event.metaKey || event.isComposing) return;
    const line = this.text.slice(0, this.area.selectionStart).split("\n").pop();
    // Unlike a change of the value, this can be undone.
    if (document.execCommand("insertText", false, "\n" + line.match(/^[ \t]*/)[0])) event.preventDefault();
  }
}

/**
 * Where no length is known, the word at the place is marked.
 * @param {string} line
 * @param {Problem} problem
 * @returns {(Node|string)[]}
 */
function underlined(line, { column, length, severity }) {
  const characters = [...line, " "];
  const rest = characters.splice(Math.min(column, characters.length) - 1);
  const word = rest.join("").match(/^[\p{L}\p{N}_]+|^./su)[0];
  const marked = rest.splice(0, length || [...word].length).join("");
  return [characters.join(""), element("mark", { className: severity }, marked), rest.join("")];
}

