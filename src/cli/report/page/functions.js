// The list of functions, which becomes the list of results during a search.

/** A search for one letter matches most lines, and a longer list would only be slow. */
const MAX_LINES_FOUND = 200;

let isLibraryOpen = false;

/** @type {(view: View) => void} */
function showFunctions(view) {
  const list = byId("functions");
  setChildren(list, view.query ? searchResults(view) : allFunctions(view));
  list.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
}

/** @type {(view: View) => Element[]} */
function allFunctions(view) {
  const entries = [topLevel, ...ownFunctions].map(subject => functionEntry(subject, view));
  if (libraryFunctions.length === 0) {
    return entries;
  }
  const summary = element("summary", {}, [`The library: ${counted(libraryFunctions.length, "function")}`]);
  const library = element("details", {}, [summary, ...libraryFunctions.map(subject => functionEntry(subject, view))]);
  library.open = isLibraryOpen || libraryFunctions.includes(view.subject);
  summary.addEventListener("click", () => {
    isLibraryOpen = !library.open;
  });
  return [...entries, library];
}

/** A link to a function, with what the current pass did to it. @type {(subject: Subject, view: View) => Element} */
function functionEntry(subject, view) {
  const changes = changesAt(subject, view.stage);
  const stage = Math.max(view.stage, subject.versions[0].stage);
  const attributes = {
    href: addressOf({ ...view, subject, stage, line: null }),
    class: lineCountAt(subject, view.stage) === 0 ? "gone" : "",
    title: subject.place ? `${subject.name}, from ${subject.place.file.name}` : subject.name,
    "aria-current": subject === view.subject && (!view.query || view.line === null),
  };
  return element("a", attributes, [
    element("span", { class: "name" }, [subject.label]),
    element("span", { class: "detail" }, [changes.length > 0 ? showTally(changes) : ""]),
  ]);
}

/** The functions whose names match, and then the lines of this stage that do. @type {(view: View) => Element[]} */
function searchResults(view) {
  const query = view.query.toLowerCase();
  const named = subjects.filter(subject => subject.label.toLowerCase().includes(query));

  // An unfolded top level already has the lines of every function.
  const searched = data.isFolded ? [...ownFunctions, ...libraryFunctions, topLevel] : [topLevel];
  const hits = [];
  let count = 0;
  for (const subject of searched) {
    for (const [index, line] of versionAt(subject, view.stage).lines.entries()) {
      if (!textOf(line).toLowerCase().includes(query)) {
        continue;
      }
      count += 1;
      if (count <= MAX_LINES_FOUND) {
        hits.push(lineEntry(subject, index, view));
      }
    }
  }

  const limit = count > MAX_LINES_FOUND ? `, first ${MAX_LINES_FOUND}` : "";
  return [
    element("p", {}, [counted(named.length, "function")]),
    ...named.map(subject => functionEntry(subject, view)),
    element("p", {}, [`${counted(count, "line")} at this pass${limit}`]),
    ...hits,
  ];
}

/** @type {(subject: Subject, line: number, view: View) => Element} */
function lineEntry(subject, line, view) {
  const text = textOf(versionAt(subject, view.stage).lines[line]);
  const attributes = {
    href: addressOf({ ...view, subject, line }),
    class: "hit",
    title: `${subject.label}, line ${line + 1}: ${text}`,
    "aria-current": subject === view.subject && line === view.line,
  };
  return element("a", attributes, [
    element("span", { class: "name" }, [text]),
    element("span", { class: "detail" }, [data.isFolded ? subject.label : String(line + 1)]),
  ]);
}

