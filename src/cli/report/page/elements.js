// Builds elements. All text enters the page through here, as text, so nothing in a program is read as markup.

/** @typedef {Record<string, string | number | boolean>} Attributes */

/** @type {(id: string) => HTMLElement} */
function byId(id) {
  return document.getElementById(id);
}

/** @type {(node: Element, attributes: Attributes, children: (Node | string)[]) => Element} */
function fill(node, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) {
    node.setAttribute(key, String(value));
  }
  for (const child of children) {
    node.append(child);
  }
  return node;
}

/** @type {(tag: string, attributes: Attributes, children?: (Node | string)[]) => HTMLElement} */
function element(tag, attributes, children = []) {
  return fill(document.createElement(tag), attributes, children);
}

/** @type {(tag: string, attributes: Attributes, children?: (Node | string)[]) => SVGElement} */
function shape(tag, attributes, children = []) {
  return fill(document.createElementNS(byId("graph").namespaceURI, tag), attributes, children);
}

/**
 * Replaces the children of a node. They are added one by one, since there may be more than a call can take.
 * @type {(node: Element, children: (Node | string)[]) => void}
 */
function setChildren(node, children) {
  node.replaceChildren();
  fill(node, {}, children);
}

/** @type {(count: number, noun: string, plural?: string) => string} */
function counted(count, noun, plural = `${noun}s`) {
  return `${count} ${count === 1 ? noun : plural}`;
}

