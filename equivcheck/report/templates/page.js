"use strict";
const all = (selector, root = document) => [...root.querySelectorAll(selector)];

// Filters. Their state is kept in the address, so that a filtered view can be passed on.
const form = document.querySelector(".filters");
const fields = all("[name]", form);
const fold = (text) => text.normalize("NFKC").toLowerCase().replaceAll("−", "-");
const claims = all(".claim").map((card) => ({
  card,
  paper: card.parentElement.dataset.paper,
  tags: card.dataset.tags.split("|"),
  text: fold(all(":scope > header, :scope > p, :scope > pre, li, .cause, .scope", card).map((part) => part.textContent).join(" ")),
}));

function filter() {
  const [paper, verdict, text] = fields.map((field) => field.value);
  const words = fold(text).split(/\s+/);
  for (const claim of claims) {
    claim.card.hidden = !(
      (!paper || claim.paper === paper) &&
      (!verdict || claim.tags.includes(verdict)) &&
      words.every((word) => claim.text.includes(word))
    );
  }
  for (const section of all(".paper")) {
    section.hidden = !section.querySelector(".claim:not([hidden])");
    section.querySelector(".graph").hidden = Boolean(verdict || text.trim());
  }
  const shown = claims.filter((claim) => !claim.card.hidden).length;
  form.querySelector("output").value = `${shown} of ${claims.length} shown`;
}

function remember() {
  const address = new URL(location);
  address.search = new URLSearchParams(fields.filter((f) => f.value).map((f) => [f.name, f.value]));
  try {
    history.replaceState(null, "", address);
  } catch {
    // A sandboxed viewer forbids this; the filters work all the same.
  }
}

function reveal(hash) {
  const target = document.getElementById(hash.slice(1));
  if (!target?.closest("[hidden]")) return;
  form.reset();
  filter();
  remember();
  target.scrollIntoView();
}

for (const field of fields) field.value = new URLSearchParams(location.search).get(field.name) ?? "";
form.hidden = false;
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", () => {
  filter();
  remember();
  if (form.getBoundingClientRect().top < 1) form.parentElement.scrollIntoView();
});
addEventListener("hashchange", () => reveal(location.hash));
addEventListener("click", (event) => reveal(event.target.closest("a[href^='#']")?.getAttribute("href") ?? ""));
filter();
reveal(location.hash);

// Copying. Where the clipboard is out of reach, the text is left selected.
for (const block of all(".code")) {
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Copy" });
  button.addEventListener("click", async () => {
    getSelection().selectAllChildren(block.firstChild);
    try {
      await navigator.clipboard.writeText(block.firstChild.textContent);
      button.textContent = "Copied";
    } catch {
      button.textContent = "Selected";
    }
    setTimeout(() => (button.textContent = "Copy"), 1500);
  });
  block.append(button);
}

// Pointing at a claim in a graph picks out all that it rests on and all that rests on it.
for (const graph of all(".graph svg")) {
  const edges = all(".edge", graph);
  const nodes = all(".node", graph);
  const reach = (start, near, far) => {
    const found = new Set([start]);
    for (const id of found) for (const edge of edges) if (edge.dataset[near] === id) found.add(edge.dataset[far]);
    return found;
  };
  const trace = (event) => {
    const id = event.type.endsWith("out") ? null : event.target.closest(".node")?.dataset.id;
    const below = reach(id, "from", "to");
    const above = reach(id, "to", "from");
    graph.classList.toggle("tracing", Boolean(id));
    for (const node of nodes) node.classList.toggle("lit", above.has(node.dataset.id) || below.has(node.dataset.id));
    for (const edge of edges) edge.classList.toggle("lit", above.has(edge.dataset.to) || below.has(edge.dataset.from));
  };
  for (const type of ["mouseover", "mouseout", "focusin", "focusout"]) graph.parentElement.addEventListener(type, trace);
}
