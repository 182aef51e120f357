// Makes the page like a new rendering of it by changing only what differs, so that focus, scrolling, open sections and
// half-typed values stay as they are.
"use strict";

function morph(old, fresh, isBeingTyped) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  if (old.hasAttribute("data-kept")) return;
  const isField = old.matches("input, select, textarea");
  if (isField && isBeingTyped(old) && old.tagName !== "INPUT") return;
  const value = isField && (isBeingTyped(old) ? old.value : fresh.value);
  morphAttributes(old, fresh, isField && isBeingTyped(old));
  morphChildren(old, fresh, isBeingTyped);
  if (isField && old.type === "checkbox" && !isBeingTyped(old)) old.checked = fresh.checked;
  if (isField && old.value !== value) old.value = value;
}

function morphAttributes(old, fresh, isBeingTyped) {
  // These are the user's doing. And a number that is being typed keeps the unit that it was begun in.
  const own = ["open", "aria-expanded", "aria-activedescendant", ...(isBeingTyped ? ["value", "data-unit"] : [])];
  for (const { name } of [...old.attributes]) {
    if (!fresh.hasAttribute(name) && !own.includes(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value && !own.includes(name)) old.setAttribute(name, value);
  }
  if (fresh.hasAttribute("data-must-open")) old.open = true;
}

function morphChildren(old, fresh, isBeingTyped) {
  const kind = (node) => `${node.nodeName}#${node.id ?? ""}`;
  const spare = new Map();
  for (const node of old.childNodes) {
    if (!spare.has(kind(node))) spare.set(kind(node), []);
    spare.get(kind(node)).push(node);
  }
  const pairs = [...fresh.childNodes].map((node) => [spare.get(kind(node))?.shift(), node]);
  for (const node of [...spare.values()].flat()) node.remove();
  // An element that is moved loses its focus and its scrolling, so only one that is out of order is.
  let next = old.firstChild;
  for (const [match, node] of pairs) {
    if (match) morph(match, node, isBeingTyped);
    const isAhead = match?.nodeType === Node.ELEMENT_NODE && next?.compareDocumentPosition(match) & Node.DOCUMENT_POSITION_FOLLOWING;
    if (match && (match === next || isAhead)) next = match.nextSibling;
    else old.insertBefore(match ?? node, next);
  }
}
