// The list of passes. Each run of those that leave the function alone is folded into one line.

/** The stages that get a line of their own. @type {(subject: Subject) => number[]} */
function notableStages(subject) {
  const isNotable = stage => (stage === 0 ? lineCountAt(subject, 0) > 0 : changesAt(subject, stage).length > 0);
  return [...stages.keys()].filter(isNotable);
}

/** @type {(view: View) => void} */
function showPasses(view) {
  const notable = notableStages(view.subject);
  const entries = [];
  let quiet = [];
  for (const stage of stages.keys()) {
    if (notable.includes(stage)) {
      entries.push(...foldedPasses(quiet, view), passEntry(stage, view));
      quiet = [];
    } else {
      quiet.push(stage);
    }
  }
  entries.push(...foldedPasses(quiet, view));

  const list = byId("passes");
  setChildren(list, entries);
  list.querySelector("[aria-current=true]").scrollIntoView({ block: "nearest" });
}

/** One fold, or none if there are no stages for it. @type {(quiet: number[], view: View) => Element[]} */
function foldedPasses(quiet, view) {
  if (quiet.length === 0) {
    return [];
  }
  const exists = lineCountAt(view.subject, quiet[0]) > 0;
  const passes = counted(quiet.length, "pass", "passes");
  const caption = exists ? `unchanged by ${passes}` : `absent at ${counted(quiet.length, "stage")}`;
  const entries = quiet.map(stage => passEntry(stage, view));
  const fold = element("details", {}, [element("summary", {}, [caption]), ...entries]);
  fold.open = quiet.includes(view.stage);
  return [fold];
}

/** A link to a stage, over a bar for the function's length there. @type {(stage: number, view: View) => Element} */
function passEntry(stage, view) {
  const longest = Math.max(...view.subject.versions.map(raw => raw.lines.length));
  const length = lineCountAt(view.subject, stage);
  const changes = changesAt(view.subject, stage);
  const attributes = {
    href: addressOf({ ...view, stage, line: null }),
    style: `--share: ${(100 * length) / longest}%`,
    title: `${counted(length, "line")} here, and ${counted(stages[stage].size, "command")} in the whole program`,
    "aria-current": stage === view.stage,
  };
  return element("a", attributes, [
    element("span", { class: "detail" }, [String(stage)]),
    element("span", { class: "name" }, [stages[stage].name]),
    element("span", { class: "detail" }, [changes.length > 0 ? showTally(changes) : counted(length, "line")]),
  ]);
}

