// The lists that drop from the search, and from the field of a material or a part, while something is typed.
"use strict";

let offers = 0, offered = Promise.resolve();
const listOf = (field) => byId(field.getAttribute("aria-controls"));

function withdraw(field) {
  offers++;
  listOf(field).hidden = true;
  listOf(field).replaceChildren();
  field.setAttribute("aria-expanded", "false");
  field.removeAttribute("aria-activedescendant");
}

function highlight(field, option) {
  for (const each of listOf(field).children) each.setAttribute("aria-selected", each === option);
  option ? field.setAttribute("aria-activedescendant", option.id) : field.removeAttribute("aria-activedescendant");
  option?.scrollIntoView({ block: "nearest" });
}

// One question at a time, and only the latest.
function offer(field) {
  const number = ++offers;
  offered = offered.then(() => number === offers && fill(field, number)).catch(() => {});
}

async function fill(field, number) {
  const list = listOf(field);
  const response = await fetch(address(`/options/${field.dataset.options}`, `&q=${encodeURIComponent(field.value)}`));
  const text = await response.text();
  if (number !== offers || !response.ok) return;
  list.innerHTML = text;
  list.hidden = !list.children.length;
  field.setAttribute("aria-expanded", !list.hidden);
  // A material may be one's own, so none is taken unless it is picked.
  highlight(field, field.id === "search" ? list.querySelector("[role=option]") : null);
}

function pick(field, option) {
  withdraw(field);
  if (option.dataset.show) {
    field.value = "";
    return go({ show: option.dataset.show });
  }
  field.value = option.dataset.value;
  noteTyping(field);
  if ("saves" in field.dataset) save(field);
}

document.addEventListener("input", ({ target }) => {
  if (!target.dataset.options) return;
  highlight(target, null);
  offer(target);
});
document.addEventListener("focusin", ({ target }) => target.dataset?.options && target.select());
document.addEventListener("click", ({ target }) => target.dataset.options === "parts" && offer(target));
document.addEventListener("focusout", ({ target }) => target.dataset?.options && withdraw(target));

document.addEventListener("mousedown", (event) => {
  const list = event.target.closest(".options"), option = event.target.closest("[role=option]");
  if (list) event.preventDefault(); // which keeps the focus in the field
  if (option) pick(document.querySelector(`[aria-controls="${list.id}"]`), option);
});

document.addEventListener("keydown", async (event) => {
  const { target: field, key } = event;
  if (!field.dataset?.options || event.altKey) return;
  const options = [...listOf(field).querySelectorAll("[role=option]")];
  const active = () => listOf(field).querySelector("[aria-selected=true]");
  if (key === "ArrowDown" || key === "ArrowUp") {
    event.preventDefault();
    if (listOf(field).hidden) return offer(field);
    const at = options.indexOf(active());
    highlight(field, options.at(key === "ArrowDown" ? (at + 1) % options.length : Math.max(at, 0) - 1));
  } else if (key === "Enter" && field.id === "search") {
    await offered;
    if (active()) pick(field, active());
  } else if (key === "Enter" && active()) {
    event.preventDefault();
    pick(field, active());
  } else if (key === "Enter" || key === "Escape") {
    if (key === "Escape" && !listOf(field).hidden) event.preventDefault();
    withdraw(field);
  }
});
