// The graph of jumps. Its nodes stand in one column, so that they have room for a caption and no arrow crosses one.
// Arrows that skip forward go down the left, and those that go back go up the right.

/**
 * @typedef {?Variable} GraphNode Null is the start of the top level.
 * @typedef {{from: number, to: number, isReturn: boolean, lane: number}} Arrow Between positions in the column.
 */

// Sizes in pixels.
const NODE_WIDTH = 330;
const NODE_HEIGHT = 22;
const NODE_PITCH = 36;
const LANE_WIDTH = 9;
const GRAPH_MARGIN = 10;
/** As many characters as fit in a node. */
const NODE_CHARACTERS = 43;

/** The graph that is drawn, with the element of each node. @type {?{graph: Graph, boxes: Map<GraphNode, Element>}} */
let drawnGraph = null;

/** Lists the functions and thunks in a version, each of which has a graph. @type {(version: Version) => void} */
function listGraphs(version) {
  const options = version.graphs.map(({ entry }) => {
    const label = entry ? `${entry.name}, line ${entry.binder + 1}` : "the top level";
    return element("option", {}, [label]);
  });
  setChildren(byId("graphs"), options);
}

/** Draws the graph that a line is part of, and marks its block. @type {(version: Version, line: ?number) => void} */
function showGraph(version, line) {
  if (version.graphs.length === 0) {
    drawnGraph = null;
    setChildren(byId("graph"), []);
    return;
  }
  const { graph, node } = blockAround(version, line);
  byId("graphs").selectedIndex = version.graphs.indexOf(graph);
  if (drawnGraph?.graph !== graph) {
    drawnGraph = { graph, boxes: drawGraph(graph, version) };
    byId("graph-pane").scrollTop = 0;
  }
  for (const [each, box] of drawnGraph.boxes) {
    box.classList.toggle("current", line !== null && each === node);
  }
  if (line !== null) {
    drawnGraph.boxes.get(node)?.scrollIntoView({ block: "nearest" });
  }
}

/**
 * The innermost block that a line is in.
 * @type {(version: Version, line: ?number) => {graph: Graph, node: GraphNode}}
 */
function blockAround(version, line) {
  const blocksByLine = new Map();
  for (const graph of version.graphs) {
    for (const node of graph.blocks) {
      blocksByLine.set(node?.binder, { graph, node });
    }
  }

  let indentation = Infinity;
  for (let index = line ?? -1; index >= 0; index--) {
    if (version.lines[index].indentation < indentation) {
      indentation = version.lines[index].indentation;
      if (blocksByLine.has(index)) {
        return blocksByLine.get(index);
      }
    }
  }
  return { graph: version.graphs[0], node: version.graphs[0].entry };
}

/**
 * The blocks in reverse postorder, in which only a loop goes back, and then the ways out.
 * @type {(graph: Graph) => GraphNode[]}
 */
function orderNodes(graph) {
  const successors = new Map([...graph.blocks].map(block => [block, []]));
  for (const jump of graph.jumps) {
    successors.get(jump.from).push(jump.to);
  }

  // The search keeps its own stack, since a function may have more blocks than the browser's stack has frames.
  const postorder = [];
  const seen = new Set([graph.entry]);
  const stack = [graph.entry];
  while (stack.length > 0) {
    const next = successors.get(stack.at(-1)).pop();
    if (next === undefined) {
      postorder.push(stack.pop());
    } else if (successors.has(next) && !seen.has(next)) {
      seen.add(next);
      stack.push(next);
    }
  }
  return [...new Set([...postorder.reverse(), ...successors.keys(), ...graph.jumps.map(jump => jump.to)])];
}

/** One arrow for each kind of jump between two nodes. @type {(graph: Graph, nodes: GraphNode[]) => Arrow[]} */
function arrowsOf(graph, nodes) {
  const positions = new Map(nodes.map((node, position) => [node, position]));
  const arrows = new Map();
  for (const jump of graph.jumps) {
    const arrow = { from: positions.get(jump.from), to: positions.get(jump.to), isReturn: jump.isReturn, lane: 0 };
    arrows.set(`${arrow.from} ${arrow.to} ${arrow.isReturn}`, arrow);
  }
  return [...arrows.values()];
}

/**
 * Gives the arrows on one side their lanes, from one, and counts the lanes. Arrows to the same node share a lane.
 * @type {(arrows: Arrow[]) => number}
 */
function assignLanes(arrows) {
  const bundles = new Map();
  for (const arrow of arrows) {
    const bundle = bundles.get(arrow.to) ?? { top: arrow.to, bottom: arrow.to, arrows: [] };
    bundle.top = Math.min(bundle.top, arrow.from);
    bundle.bottom = Math.max(bundle.bottom, arrow.from);
    bundle.arrows.push(arrow);
    bundles.set(arrow.to, bundle);
  }

  // Short bundles choose first, so that they nest inside long ones.
  const lanes = [];
  const length = bundle => bundle.bottom - bundle.top;
  for (const bundle of [...bundles.values()].sort((a, b) => length(a) - length(b))) {
    const isApart = other => other.bottom <= bundle.top || bundle.bottom <= other.top;
    let index = lanes.findIndex(lane => lane.every(isApart));
    if (index < 0) {
      index = lanes.push([]) - 1;
    }
    lanes[index].push(bundle);
    for (const arrow of bundle.arrows) {
      arrow.lane = index + 1;
    }
  }
  return lanes.length;
}

/** @type {(graph: Graph, version: Version) => Map<GraphNode, Element>} */
function drawGraph(graph, version) {
  const nodes = orderNodes(graph);
  const arrows = arrowsOf(graph, nodes);
  const leftLanes = assignLanes(arrows.filter(arrow => arrow.to > arrow.from + 1));
  const rightLanes = assignLanes(arrows.filter(arrow => arrow.to <= arrow.from));
  const left = GRAPH_MARGIN + (leftLanes + 1) * LANE_WIDTH;

  const firstArrivals = new Map(graph.jumps.toReversed().map(jump => [jump.to, jump]));
  const boxes = new Map();
  for (const [position, node] of nodes.entries()) {
    const box = drawNode(node, graph, firstArrivals.get(node), version);
    box.setAttribute("transform", `translate(${left} ${nodeTop(position)})`);
    boxes.set(node, box);
  }
  boxes.get(graph.entry).classList.add("entry");

  const tip = shape("path", { d: "M1 1 L6 4 L1 7" });
  const geometry = { orient: "auto", refX: 6, refY: 4, markerWidth: 8, markerHeight: 8 };
  const head = shape("marker", { id: "head", ...geometry }, [tip]);
  const drawing = byId("graph");
  setChildren(drawing, [head, ...arrows.map(arrow => drawArrow(arrow, left)), ...boxes.values()]);
  drawing.setAttribute("width", left + NODE_WIDTH + (rightLanes + 1) * LANE_WIDTH + GRAPH_MARGIN);
  drawing.setAttribute("height", nodeTop(nodes.length));
  return boxes;
}

/** @type {(position: number) => number} */
function nodeTop(position) {
  return GRAPH_MARGIN + position * NODE_PITCH;
}

/** @type {(arrow: Arrow, left: number) => Element} */
function drawArrow(arrow, left) {
  // An arrow leaves low on its node and arrives high, so that the two can be told apart.
  const start = nodeTop(arrow.from) + 0.75 * NODE_HEIGHT;
  const end = nodeTop(arrow.to) + 0.25 * NODE_HEIGHT;
  const reach = (arrow.lane + 1) * LANE_WIDTH;
  let path;
  if (arrow.to === arrow.from + 1) {
    const middle = left + NODE_WIDTH / 2 + (arrow.isReturn ? LANE_WIDTH : -LANE_WIDTH);
    path = `M${middle} ${nodeTop(arrow.from) + NODE_HEIGHT} V${nodeTop(arrow.to)}`;
  } else if (arrow.to > arrow.from) {
    path = `M${left} ${start} h${-reach} V${end} h${reach}`;
  } else {
    path = `M${left + NODE_WIDTH} ${start} h${reach} V${end} h${-reach}`;
  }
  return shape("path", { d: path, class: arrow.isReturn ? "return" : "jump", "marker-end": "url(#head)" });
}

/**
 * A box with a node's line, its name and what it is for. `arrival` is the first jump to it, if there is one.
 * @type {(node: GraphNode, graph: Graph, arrival: ?Jump, version: Version) => Element}
 */
function drawNode(node, graph, arrival, version) {
  const isBlock = graph.blocks.has(node);
  const line = isBlock ? (node?.binder ?? 0) : arrival.line;
  const number = isBlock && node ? String(line + 1) : "";
  const name = node?.name ?? "start";
  const caption = captionOf(node, graph, arrival, version);

  const room = NODE_CHARACTERS - number.length - name.length - 3;
  const shortCaption = caption.length > room ? `${caption.slice(0, Math.max(0, room - 1))}…` : caption;
  const label = shape("text", { x: 8, y: 15 }, [
    shape("tspan", { class: "detail" }, [number ? `${number} ` : ""]),
    name,
    shape("tspan", { class: "detail" }, [`  ${shortCaption}`]),
  ]);
  const outline = shape("rect", { width: NODE_WIDTH, height: NODE_HEIGHT, rx: isBlock ? 3 : NODE_HEIGHT / 2 });
  const tooltip = shape("title", {}, [node ? `${name} : ${node.type}\n${caption}` : name]);
  const box = shape("g", { class: isBlock ? "node" : "node exit" }, [tooltip, outline, label]);
  box.addEventListener("click", () => go({ line }));
  return box;
}

/** @type {(node: GraphNode, graph: Graph, arrival: ?Jump, version: Version) => string} */
function captionOf(node, graph, arrival, version) {
  if (node === graph.entry) {
    return "entry";
  }
  if (!graph.blocks.has(node)) {
    return node.subject ? "tail call" : "exit";
  }
  // A return point is known by what it waits for, and a label by what it does first.
  if (arrival?.isReturn) {
    return `after ${withoutHead(textOf(version.lines[arrival.line]))}`;
  }
  const header = textOf(version.lines[node.binder]);
  return header.endsWith(" =") ? textOf(version.lines[node.binder + 1]) : withoutHead(header);
}

/** The command at the end of a line that starts with a pattern or a binding. @type {(text: string) => string} */
function withoutHead(text) {
  return text.replace(/^(\| .*? ->|(let|and) .*? =) /, "").replace(/ in$/, "");
}

