// Reads the data that `kontra report` wrote, and answers questions about it.

/**
 * @typedef {{name: string, size: number}} Stage
 * @typedef {{name: string, text: string, isOwn: boolean, bytes: Uint8Array, lineStarts: number[]}} SourceFile
 * @typedef {{file: SourceFile, start: number, end: number}} Place A range of bytes.
 *
 * @typedef {object} Variable
 * @property {string} name No other variable of its version has it.
 * @property {string} type
 * @property {?number} binder The line that binds it, if that is in this function.
 * @property {?Subject} subject The function that it names.
 *
 * @typedef {object} Line
 * @property {number} indentation
 * @property {string[]} pieces The text before, between and after the variables.
 * @property {Variable[]} variables
 * @property {?Place} place
 *
 * @typedef {{oldStart: number, oldEnd: number, newStart: number, newEnd: number}} Change
 * @typedef {{from: ?Variable, to: Variable, line: number, isReturn: boolean}} Jump
 *
 * @typedef {object} Graph
 * @property {?Variable} entry Null is the start of the top level.
 * @property {Set<?Variable>} blocks The entry and the local continuations. A jump to anything else is a way out.
 * @property {Jump[]} jumps
 *
 * @typedef {object} Version A function after some pass. It has no lines if the function does not exist.
 * @property {Line[]} lines
 * @property {Graph[]} graphs
 *
 * @typedef {object} Subject What the page shows one of at a time: a function, or the top level.
 * @property {string} name
 * @property {string} label The name, with a number if an earlier subject has it too.
 * @property {?Place} place
 * @property {?number} ownSince The first stage at which it has some of the user's code.
 * @property {object[]} versions As they are in the data, in the order of their stages.
 *
 * @typedef {object} View What the page shows. The fragment of its address says the same.
 * @property {Subject} subject
 * @property {number} stage
 * @property {?number} line The selected line, from zero.
 * @property {string} query
 */

const data = JSON.parse(byId("data").textContent);

/** @type {Stage[]} */
const stages = data.stages;
/** @type {SourceFile[]} */
const files = data.files.map(readFile);
/** @type {Place[]} */
const places = data.places.map(([file, start, end]) => ({ file: files[file], start, end }));

/** @type {Subject} */
const topLevel = readSubject(data.functions[0]);
/** @type {Map<number, Subject>} */
const functionsById = new Map(data.functions.slice(1).map(raw => [raw.id, readSubject(raw)]));
const ownFunctions = [...functionsById.values()].filter(subject => subject.ownSince !== null);
const libraryFunctions = [...functionsById.values()].filter(subject => subject.ownSince === null);
ownFunctions.sort((a, b) => a.ownSince - b.ownSince || (a.place?.start ?? 0) - (b.place?.start ?? 0));
libraryFunctions.sort((a, b) => a.name.localeCompare(b.name));

/** The user's come first, so that they get the labels without numbers. */
const subjects = [topLevel, ...ownFunctions, ...libraryFunctions];
numberNamesakes();

/** @type {Version} */
const NO_VERSION = { lines: [], graphs: [] };
/** Versions are read only when they are needed. @type {Map<object, Version>} */
const readVersions = new Map();

/** @type {(raw: object) => SourceFile} */
function readFile(raw) {
  const bytes = new TextEncoder().encode(raw.text);
  const newline = "\n".charCodeAt(0);
  const lineStarts = [0];
  for (let offset = 0; offset + 1 < bytes.length; offset++) {
    if (bytes[offset] === newline) {
      lineStarts.push(offset + 1);
    }
  }
  return { ...raw, bytes, lineStarts };
}

/** @type {(raw: object) => Subject} */
function readSubject(raw) {
  const place = places[raw.place] ?? null;
  return { name: raw.name, label: raw.name, place, ownSince: raw.ownSince, versions: raw.versions };
}

/** @type {() => void} */
function numberNamesakes() {
  const counts = new Map();
  for (const subject of subjects) {
    const count = (counts.get(subject.name) ?? 0) + 1;
    counts.set(subject.name, count);
    if (count > 1) {
      subject.label = `${subject.name} (${count})`;
    }
  }
}

/** @type {(raw: object) => Version} */
function readVersion(raw) {
  const variables = raw.variables.map(([name, type, binder, id]) => ({
    name: data.texts[name],
    type: data.texts[type],
    binder,
    subject: functionsById.get(id) ?? null,
  }));
  const lines = raw.lines.map(([indentation, template, place, ...mentions]) => ({
    indentation,
    pieces: data.texts[template].split("\n"),
    variables: mentions.map(index => variables[index]),
    place: places[place] ?? null,
  }));
  const graphs = raw.graphs.map(([entry, labels, jumps]) => ({
    entry: variables[entry] ?? null,
    blocks: new Set([entry, ...labels].map(index => variables[index] ?? null)),
    jumps: jumps.map(([from, to, line, isReturn]) => ({
      from: variables[from] ?? null,
      to: variables[to],
      line,
      isReturn,
    })),
  }));
  return { lines, graphs };
}

/** @type {(subject: Subject, stage: number) => object | undefined} */
function rawVersionAt(subject, stage) {
  return subject.versions.findLast(raw => raw.stage <= stage);
}

/** @type {(subject: Subject, stage: number) => Version} */
function versionAt(subject, stage) {
  const raw = rawVersionAt(subject, stage);
  if (!raw) {
    return NO_VERSION;
  }
  if (!readVersions.has(raw)) {
    readVersions.set(raw, readVersion(raw));
  }
  return readVersions.get(raw);
}

/** @type {(subject: Subject, stage: number) => number} */
function lineCountAt(subject, stage) {
  return rawVersionAt(subject, stage)?.lines.length ?? 0;
}

/**
 * What the pass that leads to a stage did to a function. Conversion is not a change.
 * @type {(subject: Subject, stage: number) => Change[]}
 */
function changesAt(subject, stage) {
  const raw = rawVersionAt(subject, stage);
  if (stage === 0 || raw?.stage !== stage) {
    return [];
  }
  return raw.changes.map(([oldStart, oldEnd, newStart, newEnd]) => ({ oldStart, oldEnd, newStart, newEnd }));
}

/** The lines added and removed, as in `+3 −5`. @type {(changes: Change[]) => string} */
function showTally(changes) {
  let added = 0;
  let removed = 0;
  for (const change of changes) {
    added += change.newEnd - change.newStart;
    removed += change.oldEnd - change.oldStart;
  }
  return `+${added} −${removed}`;
}

/** A line without its indentation. @type {(line: Line) => string} */
function textOf(line) {
  return line.pieces.map((piece, index) => piece + (line.variables[index]?.name ?? "")).join("");
}

/** The line of its file on which a place starts, from one. @type {(place: Place) => number} */
function lineNumberOf(place) {
  return place.file.lineStarts.findLastIndex(start => start <= place.start) + 1;
}

/** The fragment of the address for a view. @type {(view: View) => string} */
function addressOf(view) {
  const fields = new URLSearchParams({ function: view.subject.label, pass: view.stage });
  if (view.line !== null) {
    fields.set("line", view.line + 1);
  }
  if (view.query) {
    fields.set("find", view.query);
  }
  return `#${fields}`;
}

/** The view that a fragment asks for. What is missing or wrong gets its default. @type {(address: string) => View} */
function viewAt(address) {
  const fields = new URLSearchParams(address.slice(1));
  const first = data.isFolded ? (ownFunctions[0] ?? topLevel) : topLevel;
  const subject = subjects.find(each => each.label === fields.get("function")) ?? first;
  const pass = Number(fields.get("pass") ?? NaN);
  const stage = stages[pass] ? pass : subject.versions[0].stage;
  const line = Number(fields.get("line")) - 1;
  return { subject, stage, line: versionAt(subject, stage).lines[line] ? line : null, query: fields.get("find") ?? "" };
}

