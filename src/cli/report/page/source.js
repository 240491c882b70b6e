// The source, with the part that a line of IR came from marked.

/** @type {?SourceFile} */
let shownFile = null;
/** @type {?Place} */
let shownPlace = null;

/**
 * The place of a row. One that has no acceptable place takes that of the nearest line that it is under.
 * @type {(row: Row, accepts: (place: Place) => boolean) => ?Place}
 */
function placeOf(row, accepts) {
  let indentation = Infinity;
  for (let index = row.index; index >= 0; index--) {
    const line = row.version.lines[index];
    if (line.indentation > indentation) {
      continue;
    }
    indentation = line.indentation;
    if (line.place && accepts(line.place)) {
      return line.place;
    }
  }
  return null;
}

/**
 * Follows the pointer or the scroll bar. In the user's functions it passes over code that was inlined from the
 * library, so that the pane does not flicker between files.
 * @type {(row: Row | undefined, subject: Subject) => void}
 */
function followInSource(row, subject) {
  const staysWithUser = subject.ownSince !== null || !data.isFolded;
  const accepts = place => place.file.isOwn || !staysWithUser;
  const nearest = row ? placeOf(row, accepts) : null;
  if (nearest) {
    showSource(nearest);
    return;
  }
  const first = rows.map(each => each.version.lines[each.index].place).find(place => place && accepts(place));
  showSource(first ?? subject.place);
}

/**
 * Shows where a selected row came from, even if that is in the library.
 * @type {(row: Row, subject: Subject) => void}
 */
function selectInSource(row, subject) {
  showSource(placeOf(row, () => true) ?? subject.place);
}

/** @type {(place: ?Place) => void} */
function showSource(place) {
  const file = place?.file ?? files[0];
  if (file === shownFile && place === shownPlace) {
    return;
  }
  if (file !== shownFile) {
    byId("source-numbers").textContent = file.lineStarts.map((_, index) => index + 1).join("\n");
  }
  shownFile = file;
  shownPlace = place;
  if (!place) {
    byId("source-name").textContent = file.name;
    byId("source-text").textContent = file.text;
    return;
  }

  const slice = (start, end) => new TextDecoder().decode(file.bytes.subarray(start, end));
  const marked = element("mark", {}, [slice(place.start, place.end)]);
  setChildren(byId("source-text"), [slice(0, place.start), marked, slice(place.end, file.bytes.length)]);
  byId("source-name").textContent = `${file.name}:${lineNumberOf(place)}`;
  revealInSource(marked);
}

/** Scrolls the start of an element into view, unless it is there. @type {(marked: HTMLElement) => void} */
function revealInSource(marked) {
  const pane = byId("source");
  const top = marked.offsetTop;
  if (top < pane.scrollTop || top + 2 * ROW_HEIGHT > pane.scrollTop + pane.clientHeight) {
    pane.scrollTop = top - CONTEXT_ROWS * ROW_HEIGHT;
  }
  const left = marked.offsetLeft;
  const isBeyondEdge = left + Math.min(marked.offsetWidth, pane.clientWidth / 4) > pane.clientWidth;
  pane.scrollLeft = isBeyondEdge ? left - pane.clientWidth / 2 : 0;
}

