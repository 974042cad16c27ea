// Shows what a run has printed: as text, a table, a picture or a chart.

/**
 * @typedef {{file: string, stdout: string, stderr: string, status: ?number, cut_short: ?string, seconds: number}} Report
 */

/** @type {Object<string, (text: string) => HTMLElement>} */
const SHAPES = {
  text: (text) => element("pre", {}, text),

  table(text) {
    const [heading, , ...rows] = text.trimEnd().split("\n");
    const row = (tag, line) => element("tr", {}, ...line.split(" | ").map((cell) => element(tag, {}, cell.trim())));
    return element("table", {}, row("th", heading), ...rows.map((line) => row("td", line)));
  },

  // Within an image, nothing of an SVG file can run.
  picture(svg) {
    const src = "data:image/svg+xml," + encodeURIComponent(svg);
    const onclick = ({ target }) => target.classList.toggle("whole");
    const onload = ({ target }) => {
      const pane = target.parentElement;
      if (!pane) return;
      target.classList.toggle("whole", target.naturalWidth > 1.6 * pane.clientWidth);
      pane.scrollTo((pane.scrollWidth - pane.clientWidth) / 2, 0);
    };
    return element("img", { src, alt: "the view as a picture", onclick, onload });
  },

  chart(json) {
    const [{ backends }] = JSON.parse(json);
    const longest = Math.max(...backends.map((row) => row.run_seconds + row.compile_seconds || 0));
    const stretch = (seconds) => {
      const part = element("div");
      part.style.width = `${(100 * seconds) / longest}%`;
      return part;
    };
    const bar = (row) => {
      if (row.status !== "ok") return [element("small", {}, row.message ?? "too slow to time here")];
      const caption = `${duration(row.run_seconds)} to run, ${duration(row.compile_seconds)} to compile`;
      const parts = [row.run_seconds, row.compile_seconds].map(stretch);
      return [element("div", { className: "bar" }, ...parts), element("small", {}, caption)];
    };
    const cells = backends.flatMap((row) => [element("b", {}, row.backend), element("div", {}, ...bar(row))]);
    return element("div", { className: "chart" }, ...cells);
  },
};

/** @param {number} seconds */
function duration(seconds) {
  return seconds >= 1 ? `${seconds.toFixed(2)} s` : `${Number((1000 * seconds).toPrecision(3))} ms`;
}

/**
 * @param {HTMLElement} panel
 * @param {string} shape
 * @param {Report} report
 */
function showReport(panel, shape, { stdout, stderr, status, cut_short, seconds }) {
  const hasFailed = status !== 0 || cut_short !== null;
  const parts = [];
  if (stdout) parts.push(SHAPES[cut_short ? "text" : shape](stdout));
  if (stderr) parts.push(element("pre", { className: hasFailed ? "error" : "warning" }, stderr.trimEnd()));
  if (parts.length === 0) parts.push(element("p", {}, "Nothing was printed."));
  panel.querySelector(".result").replaceChildren(...parts);
  showStatus(panel, cut_short ?? (hasFailed ? `exit status ${status}` : duration(seconds)), hasFailed);
}

/**
 * @param {HTMLElement} panel
 * @param {string} message
 */
function showMessage(panel, message) {
  panel.querySelector(".result").replaceChildren(element("p", {}, message));
  showStatus(panel, "", false);
}

/**
 * @param {HTMLElement} panel
 * @param {string} text
 * @param {boolean} isError
 */
function showStatus(panel, text, isError) {
  const status = panel.querySelector(".status");
  status.textContent = text;
  status.classList.toggle("error", isError);
}

/**
 * The places that a report's diagnostics name. One from the compiler has its place on the line after its
 * message, and carets below; one from a run starts with its place.
 * @param {Report} report
 * @returns {Problem[]}
 */
function problemsOf({ file, stderr }) {
  const place = `${file.replace(".", "\\.")}:(?<line>\\d+):(?<column>\\d+)`;
  const heading = "(?<severity>error|warning): (?<message>.*)";
  const patterns = [
    `^${heading}\\n *(?:┌─|=) ${place}(?:.*(?:\\n.*│.*){0,8}?\\n *│[ │-]*(?<carets>\\^+))?`,
    `^${place}: ${heading}`,
  ];
  const found = patterns.flatMap((pattern) => [...stderr.matchAll(new RegExp(pattern, "gm"))]);
  return found.slice(0, 20).map(({ groups: { line, column, carets, severity, message } }) => {
    return { line: Number(line), column: Number(column), length: carets?.length ?? 0, severity, message };
  });
}

