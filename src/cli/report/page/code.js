// The IR of one function, with the lines that the pass removed among those that it left.

/**
 * @typedef {object} Row
 * @property {Version} version The one that the line is from: the previous one, if the line was removed.
 * @property {number} index The line's position in that version.
 * @property {"kept" | "added" | "removed"} kind
 */

/** In pixels. It must agree with `--code` in style.css. */
const ROW_HEIGHT = 18;
/** How many rows stay in view above one that is scrolled to. */
const CONTEXT_ROWS = 4;
const SIGNS = { kept: " ", added: "+", removed: "−" };

/** @type {Row[]} */
let rows = [];

/** @type {(view: View) => void} */
function showCode(view) {
  const changes = changesAt(view.subject, view.stage);
  rows = rowsOf(view, byId("show-changes").checked ? changes : []);
  byId("next-change").disabled = !rows.some(row => row.kind !== "kept");
  byId("rows").style.height = `${rows.length * ROW_HEIGHT}px`;

  const exists = lineCountAt(view.subject, view.stage) > 0;
  let summary = `${view.subject.label}, as converted`;
  if (view.stage > 0) {
    summary = `${view.subject.label}, after ${stages[view.stage].name}`;
  }
  if (changes.length > 0) {
    summary += `: ${showTally(changes)}`;
  } else if (exists && view.stage > 0) {
    summary += ": unchanged";
  }
  byId("summary").textContent = summary;
  setChildren(byId("absence"), exists ? [] : explainAbsence(view));
}

/** @type {(view: View, changes: Change[]) => Row[]} */
function rowsOf(view, changes) {
  const current = versionAt(view.subject, view.stage);
  const previous = versionAt(view.subject, view.stage - 1);
  const result = [];
  const addRows = (version, start, end, kind) => {
    for (let index = start; index < end; index++) {
      result.push({ version, index, kind });
    }
  };

  let shown = 0;
  for (const change of changes) {
    addRows(current, shown, change.newStart, "kept");
    addRows(previous, change.oldStart, change.oldEnd, "removed");
    addRows(current, change.newStart, change.newEnd, "added");
    shown = change.newEnd;
  }
  addRows(current, shown, current.lines.length, "kept");
  return result;
}

/**
 * Says why a function has no lines, with links to those that have its code.
 * @type {(view: View) => (Node | string)[]}
 */
function explainAbsence(view) {
  const last = view.subject.versions.findLast(raw => raw.stage < view.stage && raw.lines.length > 0);
  if (!last) {
    return ["A later pass makes this function."];
  }

  // What a function of the user's took from the library is in many others too.
  const isOwn = view.subject.ownSince !== null;
  const itsPlaces = new Set();
  for (const { place } of versionAt(view.subject, last.stage).lines) {
    if (place && (place.file.isOwn || !isOwn)) {
      itsPlaces.add(place);
    }
  }

  const words = ["It has been inlined or removed."];
  for (const subject of subjects) {
    const line = versionAt(subject, view.stage).lines.findIndex(each => itsPlaces.has(each.place));
    if (line >= 0) {
      words.push(words.length === 1 ? " Code from it is in " : ", ");
      words.push(element("a", { href: addressOf({ ...view, subject, line }) }, [subject.label]));
    }
  }
  return words.length === 1 ? words : [...words, "."];
}

/** @type {() => number} */
function firstVisibleRow() {
  return Math.floor(byId("code").scrollTop / ROW_HEIGHT);
}

/** @type {() => number} */
function visibleRowCount() {
  return Math.floor(byId("code").clientHeight / ROW_HEIGHT);
}

/** Only the rows in view exist, so a long function costs no more than a short one. @type {(view: View) => void} */
function drawRows(view) {
  const first = firstVisibleRow();
  // A row may be partly in view at each end.
  const end = Math.min(rows.length, first + visibleRowCount() + 2);
  const drawn = [];
  for (let position = first; position < end; position++) {
    drawn.push(drawRow(position, view));
  }
  byId("rows").style.paddingTop = `${first * ROW_HEIGHT}px`;
  setChildren(byId("rows"), drawn);
}

/** @type {(position: number, view: View) => Element} */
function drawRow(position, view) {
  const row = rows[position];
  const line = row.version.lines[row.index];
  const number = row.kind === "removed" ? "" : String(row.index + 1);
  const gutter = element("span", { class: "number" }, [`${number.padStart(5)} ${SIGNS[row.kind]} `]);
  const children = [gutter, " ".repeat(line.indentation)];

  const matched = matchedCharacters(textOf(line), view.query);
  let offset = 0;
  const nextText = text => {
    offset += text.length;
    return withMarks(text, matched.slice(offset - text.length, offset));
  };
  for (const [index, piece] of line.pieces.entries()) {
    children.push(...nextText(piece));
    const variable = line.variables[index];
    if (variable) {
      const attributes = { class: variable.subject ? "variable function" : "variable", "data-mention": index };
      children.push(element("span", attributes, nextText(variable.name)));
    }
  }

  const classes = isSelected(row, view) ? `row ${row.kind} selected` : `row ${row.kind}`;
  return element("div", { class: classes, "data-row": position }, children);
}

/** @type {(row: Row, view: View) => boolean} */
function isSelected(row, view) {
  return row.kind !== "removed" && row.index === view.line;
}

/** For each character of a text, whether it is part of a match. @type {(text: string, query: string) => boolean[]} */
function matchedCharacters(text, query) {
  const matched = new Array(text.length).fill(false);
  if (!query) {
    return matched;
  }
  const haystack = text.toLowerCase();
  const needle = query.toLowerCase();
  for (let start = haystack.indexOf(needle); start >= 0; start = haystack.indexOf(needle, start + 1)) {
    matched.fill(true, start, start + needle.length);
  }
  return matched;
}

/** @type {(text: string, matched: boolean[]) => (Node | string)[]} */
function withMarks(text, matched) {
  const runs = [];
  let start = 0;
  while (start < text.length) {
    const next = matched.indexOf(!matched[start], start);
    const end = next < 0 ? text.length : next;
    const run = text.slice(start, end);
    runs.push(matched[start] ? element("mark", {}, [run]) : run);
    start = end;
  }
  return runs;
}

/** The row of the selected line, or else of the first change, or else the first. @type {(view: View) => number} */
function focalRow(view) {
  const isWanted = row => (view.line === null ? row.kind !== "kept" : isSelected(row, view));
  return Math.max(0, rows.findIndex(isWanted));
}

/** The row that starts the next change after a row, going round at the end. @type {(after: number) => number} */
function nextChange(after) {
  const startsChange = position => rows[position].kind !== "kept" && (rows[position - 1]?.kind ?? "kept") === "kept";
  const starts = [...rows.keys()].filter(startsChange);
  return starts.find(position => position > after) ?? starts[0] ?? after;
}

/** Scrolls to a row, unless it is in view. @type {(position: number) => void} */
function revealRow(position) {
  const first = firstVisibleRow();
  if (position <= first || position >= first + visibleRowCount()) {
    byId("code").scrollTop = (position - CONTEXT_ROWS) * ROW_HEIGHT;
  }
}

/** The row and the variable that an event is on. @type {(event: Event) => ?{position: number, variable: ?Variable}} */
function targetOf(event) {
  const drawn = event.target.closest(".row");
  if (!drawn) {
    return null;
  }
  const position = Number(drawn.dataset.row);
  const row = rows[position];
  const mention = event.target.closest(".variable")?.dataset.mention;
  return { position, variable: row.version.lines[row.index].variables[mention] ?? null };
}

