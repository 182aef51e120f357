// Sends what the user does to the server, and shows the page that comes back. It calculates nothing.
"use strict";

const PAGE = Math.random().toString(36).slice(2);
const BARE_NUMBER = /^\s*([-+−]?[\d\s.,]*([eE][-+]?\d+)?)$/;
const byId = (id) => document.getElementById(id);
const shownVersion = () => Number(byId("app").dataset.version);
const typing = new Map(); // by id, each field that holds more than the server knows: the version shown when that began
let asked = 0, answered = 0, unanswered = 0, actions = Promise.resolve();
let opener = "", downloaded = 0, isMorphing = false;
let moves = 0, isLeading = false; // how often the user has moved the focus or typed, and whether the page is moving it

const address = (path, more = "") => path + location.search + more;

// The focus

for (const type of ["focusin", "input"]) addEventListener(type, () => isLeading || moves++);

function lead(element, options) {
  isLeading = true;
  element?.focus(options);
  isLeading = false;
}

// An answer takes a while, and must not fetch back a user who has gone on, or their next key would land wrongly.
function leadLater() {
  const before = moves;
  return (element) => moves === before && lead(element);
}

// Asking and showing

async function ask(path, options, answeredIds = []) {
  const number = ++asked, view = location.search;
  let text;
  try {
    const response = await fetch(address(path), options);
    if (!response.ok) throw new Error(response.statusText);
    text = await response.text();
  } catch {
    return document.body.classList.add("lost");
  }
  for (const [id, sent] of answeredIds) if (typing.get(id) === sent) typing.delete(id);
  const fresh = new DOMParser().parseFromString(text, "text/html").getElementById("app");
  const lead = Number(fresh.dataset.version) - shownVersion();
  if (view !== location.search || lead < 0 || (lead === 0 && number < answered)) {
    // An older answer never replaces a newer one. But the fields that it settles must still be shown afresh.
    return options ? refresh() : undefined;
  }
  answered = number;
  show(fresh);
}

const refresh = () => ask("/body");

function show(fresh) {
  const focused = document.activeElement, around = focused.closest("#brief, #main, #inspector")?.id;
  isMorphing = true;
  morph(byId("app"), fresh, (field) => typing.has(field.id) || field.id === "search");
  isMorphing = false;
  for (const id of typing.keys()) byId(id) ? markTyped(byId(id)) : typing.delete(id);
  if (focused !== document.activeElement) lead(byId(focused.id) ?? landing(around), { preventScroll: true });
  document.title = byId("app").dataset.title;
  document.documentElement.lang = byId("app").lang;
  document.body.classList.remove("lost");
  const made = byId("made");
  if (made?.dataset.page === PAGE && Number(made.dataset.task) > downloaded) {
    downloaded = Number(made.dataset.task);
    made.querySelector("a")?.click();
  }
}

function landing(around) {
  return around === "brief" ? byId("fixed-title") : around === "inspector" ? byId("inspected") : byId("main");
}

// Actions go one at a time, in the order in which they were made.
function act(describe, fields = []) {
  const sent = fields.map((field) => [field.id, typing.get(field.id)]);
  const seen = Math.min(shownVersion(), ...sent.map(([, each]) => each?.seen ?? Infinity));
  for (const [, each] of sent) if (each) each.isSent = true;
  document.body.classList.toggle("sending", ++unanswered > 0);
  actions = actions.then(async () => {
    const body = JSON.stringify({ page: PAGE, seen, ...describe() });
    await ask("/act", { method: "POST", headers: { "Content-Type": "application/json" }, body }, sent);
    for (const [, each] of sent) if (each) each.isSent = false;
    document.body.classList.toggle("sending", --unanswered > 0);
  });
  return actions;
}

async function watch() {
  try {
    const { version } = await (await fetch(address("/version", `&after=${shownVersion()}`))).json();
    if (!unanswered && (version > shownVersion() || document.body.classList.contains("lost"))) await refresh();
  } catch {
    document.body.classList.add("lost");
  }
  setTimeout(watch, document.body.classList.contains("lost") ? 500 : 30);
}

// The view

async function go(changes) {
  const query = new URLSearchParams(location.search), before = new URLSearchParams(query);
  for (const [key, value] of new URLSearchParams(changes)) value ? query.set(key, value) : query.delete(key);
  if (!before.has("show")) opener = document.activeElement.id;
  if (`${query}` !== `${before}`) history.pushState({ isOurs: true }, "", `?${query}`);
  await arrive(before);
}

async function arrive(before) {
  const query = new URLSearchParams(location.search), leadTo = leadLater();
  await refresh();
  if (query.get("tab") !== before.get("tab")) byId("main").scrollTop = 0;
  if (query.has("show") && query.get("show") !== before.get("show")) leadTo(byId("inspected"));
  if (!query.has("show") && before.has("show")) leadTo(byId(opener) ?? byId("main"));
}

addEventListener("popstate", () => {
  const inspected = byId("inspector")?.firstElementChild.id.replace("inspector:", "");
  arrive(new URLSearchParams(inspected ? { show: inspected } : {}));
});

// Fields

function markTyped(field) {
  if ("saves" in field.dataset) (field.closest(".entry") ?? field).classList.add("typed");
  field.closest(".entry")?.querySelector(".unit")?.replaceChildren(field.dataset.unit);
  field.closest(".entry")?.classList.toggle("whole", !BARE_NUMBER.test(field.value));
}

function noteTyping(field) {
  const earlier = typing.get(field.id);
  typing.set(field.id, { seen: earlier && !earlier.isSent ? earlier.seen : shownVersion() });
  markTyped(field);
}

function save(field) {
  if (typing.get(field.id)?.isSent) return;
  const text = field.value, unit = field.dataset.unit ?? "";
  const action = field.dataset.file === "document.yaml" ? "describe" : "give";
  // The name is read last, since an earlier action may turn a straight route into sections.
  act(() => ({ do: action, values: [{ name: field.dataset.name, text, unit }] }), [field]);
}

function discard(field) {
  typing.delete(field.id);
  if (!("refused" in field.dataset)) return refresh();
  act(() => ({ do: "forget", file: field.dataset.file, name: field.dataset.name }));
}

addEventListener("input", ({ target }) => target.id !== "search" && noteTyping(target));
addEventListener("change", ({ target }) => target.matches("select[data-saves]") && save(target));
addEventListener("focusout", ({ target }) => {
  // Leaving for another window, such as an editor, saves nothing that is half typed.
  if (!isMorphing && document.hasFocus() && target.matches("[data-saves]") && typing.has(target.id)) save(target);
});

addEventListener("keydown", (event) => {
  const { target, key } = event, isField = target.matches("input, select, textarea");
  if (event.defaultPrevented || event.isComposing) return;
  if (key === "Enter" && event.altKey && target.dataset.file === "parameters.yaml") {
    go({ show: target.dataset.name });
  } else if (key === "Enter" && target.matches("input[data-saves], select[data-saves][data-refused]")) {
    if (typing.has(target.id) || "refused" in target.dataset) save(target);
  } else if (key === "Escape" && target.matches("[data-saves]") && (typing.has(target.id) || "refused" in target.dataset)) {
    discard(target);
  } else if (key === "Escape" && byId("inspector")) {
    go({ show: "" });
  } else if ((key === "/" && !isField) || (key === "k" && (event.ctrlKey || event.metaKey))) {
    byId("search").focus();
  } else if ((key === "ArrowDown" || key === "ArrowUp") && target.matches("#route input")) {
    byId(target.id.replace(/\d+/, (row) => Number(row) + (key === "ArrowDown" ? 1 : -1)))?.focus();
  } else {
    return;
  }
  event.preventDefault();
});

// Cells from a spreadsheet fill the route from the one that they are pasted into.
addEventListener("paste", (event) => {
  const { target } = event, text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
  if (!target.matches?.("#route input") || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const [, first, key] = target.id.split(":"), table = byId("route");
  const keys = [...table.querySelectorAll("[data-key]")].map((head) => head.dataset.key);
  const lines = text.split(/\r?\n/);
  while (lines.length > 1 && /^\s*["(\[]?\p{L}/u.test(lines[0])) lines.shift(); // headings; every later line is a row
  const values = lines.flatMap((line, row) =>
    line.split("\t").slice(0, keys.length - keys.indexOf(key)).map((cell, column) => {
      const own = keys[keys.indexOf(key) + column];
      // A column has one unit: that of the row which it is pasted into.
      const field = byId(`route:${first}:${own}`) ?? [...table.querySelectorAll(`input[id$=":${own}"]`)].at(-1);
      return { name: `${table.dataset.list}.${Number(first) + row}.${own}`, text: cell, unit: field?.dataset.unit ?? "" };
    }),
  );
  act(() => ({ do: "give", values }), [target]);
});

// Buttons, links and forms

addEventListener("click", async (event) => {
  const { target } = event;
  const control = target.closest("a, button") ?? target.closest("tr.opens")?.querySelector("a");
  if (target.matches("mi[data-name]")) return go({ show: target.dataset.name });
  if (target.matches(".entry, .unit")) return target.closest(".entry").querySelector("input").focus();
  if (!control || control.matches("[download]")) return;
  if (control.getAttribute("aria-disabled")) return event.preventDefault();
  const { do: action, name = "", file = "", values = "[]", go: view, then } = control.dataset;
  const leadTo = leadLater();
  if (control.matches("a")) {
    event.preventDefault();
    lead(control, { preventScroll: true });
    if (control.hash) await go(control.hash.slice(1));
  } else if ("back" in control.dataset) {
    history.state?.isOurs ? history.back() : go({ show: "" });
  } else if (action) {
    await act(() => ({ do: action, name, file, values: JSON.parse(values) }), [...(control.form ?? [])]);
    if (view) await go(view);
  }
  if (then) leadTo(byId(then));
});

addEventListener("submit", (event) => {
  const form = event.target, typed = Object.fromEntries(new FormData(form)), fields = [...form.elements];
  event.preventDefault();
  if ("view" in form.dataset) return go(typed);
  if (form.querySelector("button[aria-disabled]")) return;
  if (form.dataset.do === "release") {
    return act(() => ({ do: "release", ...typed, allow_failing: "allow_failing" in typed }), fields);
  }
  const { name, unit = "" } = form.elements.text.dataset;
  act(() => ({ do: "give", values: [{ name, unit, ...typed }] }), fields);
});

// The plot of the alternatives draws a point for each, in the order of their ranks, and last the present design.
function pointAt({ target, type }) {
  const points = [...document.querySelectorAll("#trade-off circle")].slice(0, -1);
  const rows = [...document.querySelectorAll("#ranked [data-rank]")];
  const index = Math.max(points.indexOf(target), rows.indexOf(target.closest?.("[data-rank]")));
  for (const each of [points, rows]) each.forEach((item, at) => item.classList.toggle("lit", at === index));
  if (type === "click" && points.includes(target)) rows[index].querySelector("button").focus();
}
for (const type of ["mouseover", "focusin", "click"]) addEventListener(type, pointAt);

addEventListener("focus", () => unanswered || refresh());
watch();
