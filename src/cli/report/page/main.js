// Keeps the panes in step with the address, and handles the pointer and the keys.

/** @type {View} */
let currentView;
/** The row that was last selected or scrolled to, from which "Next change" goes on. */
let currentRow = 0;
/** Where the page itself last scrolled the IR to. The source follows only the reader's own scrolling. */
let expectedScroll = 0;

/** Shows the view that the address asks for. @type {() => void} */
function showAddress() {
  const previous = currentView;
  currentView = viewAt(location.hash);
  const version = versionAt(currentView.subject, currentView.stage);
  const isOtherCode = previous?.subject !== currentView.subject || previous.stage !== currentView.stage;

  if (byId("search").value !== currentView.query) {
    byId("search").value = currentView.query;
  }
  const size = counted(stages[currentView.stage].size, "command");
  const step = currentView.stage === 0 ? "conversion" : `pass ${currentView.stage}`;
  byId("size").textContent = `${size} after ${step}`;
  showFunctions(currentView);
  showPasses(currentView);
  if (isOtherCode) {
    showCode(currentView);
    listGraphs(version);
    byId("code").scrollTo(0, 0);
  }
  showGraph(version, currentView.line);
  if (isOtherCode || previous.line !== currentView.line) {
    moveToRow(focalRow(currentView));
  } else {
    drawRows(currentView);
  }
}

/** Changes part of the view, without a new entry in the browser's history. @type {(changes: Partial<View>) => void} */
function go(changes) {
  history.replaceState(null, "", addressOf({ ...currentView, ...changes }));
  showAddress();
}

/** @type {(position: number) => void} */
function moveToRow(position) {
  currentRow = position;
  revealRow(position);
  expectedScroll = byId("code").scrollTop;
  drawRows(currentView);
  returnToCurrentRow();
}

/** Puts the source back after the pointer has led it elsewhere. @type {() => void} */
function returnToCurrentRow() {
  const row = rows[currentRow];
  if (row && isSelected(row, currentView)) {
    selectInSource(row, currentView.subject);
  } else {
    followInSource(row, currentView.subject);
  }
}

/** Goes to the previous (-1) or next (1) pass that changes the function. @type {(direction: number) => void} */
function stepPass(direction) {
  const notable = notableStages(currentView.subject);
  const earlier = notable.findLast(stage => stage < currentView.stage);
  const later = notable.find(stage => stage > currentView.stage);
  const stage = direction < 0 ? earlier : later;
  if (stage !== undefined) {
    go({ stage, line: null });
  }
}

/** @type {() => void} */
function onCodeScroll() {
  drawRows(currentView);
  if (byId("code").scrollTop !== expectedScroll) {
    expectedScroll = NaN;
    currentRow = Math.min(rows.length - 1, firstVisibleRow() + CONTEXT_ROWS);
    returnToCurrentRow();
  }
}

/** @type {(event: MouseEvent) => void} */
function onCodePointer(event) {
  const target = targetOf(event);
  if (!target) {
    return;
  }
  if (target.variable) {
    byId("type").textContent = `${target.variable.name} : ${target.variable.type}`;
  }
  if (target.position === currentRow) {
    returnToCurrentRow();
  } else {
    followInSource(rows[target.position], currentView.subject);
  }
}

/** @type {(event: MouseEvent) => void} */
function onCodeClick(event) {
  const target = targetOf(event);
  // Drawing the rows again would lose text that the reader has just selected.
  if (!target || !getSelection().isCollapsed) {
    return;
  }
  const row = rows[target.position];
  const variable = target.variable;
  if (variable?.subject && variable.subject !== currentView.subject && (variable.binder === null || data.isFolded)) {
    location.hash = addressOf({ ...currentView, subject: variable.subject, line: null });
  } else if (row.kind === "removed") {
    selectInSource(row, currentView.subject);
  } else {
    go({ line: variable?.binder ?? row.index });
  }
}

/** @type {(event: KeyboardEvent) => void} */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) {
    return;
  }
  if (event.target === byId("search")) {
    if (event.key === "Enter") {
      goToNextResult();
    }
    return;
  }
  const actions = {
    "/": () => byId("search").select(),
    n: () => byId("next-change").click(),
    j: () => stepPass(1),
    k: () => stepPass(-1),
  };
  if (Object.hasOwn(actions, event.key)) {
    event.preventDefault();
    actions[event.key]();
  }
}

/** @type {() => void} */
function goToNextResult() {
  const links = [...byId("functions").querySelectorAll("a")];
  const current = links.findIndex(link => link.getAttribute("aria-current") === "true");
  links[(current + 1) % links.length]?.click();
}

byId("code").addEventListener("scroll", onCodeScroll);
byId("code").addEventListener("mousemove", onCodePointer);
byId("code").addEventListener("mouseleave", returnToCurrentRow);
byId("code").addEventListener("click", onCodeClick);
byId("search").addEventListener("input", () => go({ query: byId("search").value }));
byId("next-change").addEventListener("click", () => {
  // The change goes to the top even if it is in view, so that the reader can see which one is meant.
  const position = nextChange(currentRow);
  byId("code").scrollTop = (position - CONTEXT_ROWS) * ROW_HEIGHT;
  moveToRow(position);
});
byId("show-changes").addEventListener("change", () => {
  showCode(currentView);
  moveToRow(focalRow(currentView));
});
byId("graphs").addEventListener("change", () => {
  const graph = versionAt(currentView.subject, currentView.stage).graphs[byId("graphs").selectedIndex];
  go({ line: graph.entry?.binder ?? null });
});
window.addEventListener("keydown", onKey);
window.addEventListener("resize", () => drawRows(currentView));
window.addEventListener("hashchange", showAddress);

document.title = `Kontra: ${files[0].name}`;
byId("title").textContent = document.title;
showAddress();
