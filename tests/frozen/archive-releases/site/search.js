// Search as you type: the form, the address and the list of results. The worker finds them.

const [input, status, results, intro] = ["q", "status", "results", "intro"].map((id) => document.getElementById(id));
const root = new URL(document.documentElement.dataset.root || ".", location.href).href;
/** A worker that takes longer to accept a search is stuck in an earlier one's regex. */
const STUCK_MS = 5000;

const pager = element("nav", { className: "pager", hidden: true });
pager.setAttribute("aria-label", "Pages of results");
results.after(pager);

let request = { id: 0 };
let worker;
let isListening = false;
let watchdog;
/** Whether the newest entry in the history is a query that is still being typed. */
let isDraft = false;

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function address(text, page) {
  const query = new URLSearchParams({ ...(text.trim() && { q: text }), ...(page > 1 && { page }) }).toString();
  return location.pathname + (query && `?${query}`);
}

function go(page, { draft }) {
  const target = address(input.value, page);
  search(page);
  if (target !== location.pathname + location.search) {
    history[isDraft && page === 1 ? "replaceState" : "pushState"](null, "", target);
    isDraft = true;
  }
  isDraft &&= draft;
}

function readAddress() {
  const parameters = new URLSearchParams(location.search);
  input.value = parameters.get("q") ?? "";
  isDraft = false;
  search(Math.max(1, Number.parseInt(parameters.get("page"), 10) || 1));
}

function search(page) {
  request = { id: request.id + 1, root, text: input.value.trim(), page };
  if (intro) intro.hidden = request.text !== "";
  if (request.text === "") return show({ error: "" });
  results.setAttribute("aria-busy", "true");
  status.textContent = "Searching…";
  if (isListening) watchdog ??= setTimeout(restart, STUCK_MS);
  (worker ??= startWorker()).postMessage(request);
}

function startWorker() {
  return Object.assign(new Worker(new URL("search-worker.js", import.meta.url), { type: "module" }), {
    onmessage({ data }) {
      clearTimeout(watchdog);
      [isListening, watchdog] = [true, undefined];
      if (data.id === request.id && (data.rows || data.error)) show(data);
    },
    onerror() {
      stopWorker();
      show({ error: "The search could not start. Press Enter to try again." });
    },
  });
}

function stopWorker() {
  worker?.terminate();
  [worker, isListening, watchdog] = [undefined, false, undefined];
}

function restart() {
  stopWorker();
  search(request.page);
}

function show({ error, rows = [], total, start, page = 1, pages = 1, isComplete = true }) {
  const focused = results.contains(document.activeElement) && document.activeElement.href;
  results.replaceChildren(...rows.map(row));
  if (focused) (links().find((link) => link.href === focused) ?? input).focus();
  results.setAttribute("aria-busy", `${!isComplete}`);
  status.textContent = error ?? (isComplete ? count(total, start, rows.length) : "First matches. Searching the rest…");
  pager.hidden = !isComplete || pages === 1;
  pager.replaceChildren(
    ...(page > 1 ? [pageLink("Previous", "prev", page - 1)] : []),
    ...(page < pages ? [pageLink("Next", "next", page + 1)] : []),
  );
}

function count(total, start, shown) {
  if (total === 0) return "No package matches.";
  const [all, first, last] = [total, start + 1, start + shown].map((number) => number.toLocaleString("en"));
  return `${shown < total ? `${first} to ${last} of ` : ""}${all} package${total === 1 ? "" : "s"}`;
}

function row({ name, href, version, versions, summary }) {
  const others = versions.length > 1 ? ` · ${versions.length} versions match` : "";
  const label = element("span", { className: "version", textContent: version + others });
  const link = element("a", { href: root + href, textContent: name });
  const item = element("li", {}, link, " ", label, element("p", { textContent: summary }));
  item.dataset.versions = versions.join(" ");
  if (others) label.title = versions.join(", ");
  return item;
}

function pageLink(textContent, rel, page) {
  const onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(page, { draft: false });
    status.focus();
  };
  return element("a", { href: address(request.text, page), textContent, rel, onclick });
}

const links = () => [...results.querySelectorAll("a")];

function moveFocus(event) {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step || event.isComposing) return;
  event.preventDefault();
  const stops = [input, ...links()];
  stops[stops.indexOf(event.target) + step]?.focus();
}

status.tabIndex = -1;
input.addEventListener("input", () => go(1, { draft: true }));
input.form.addEventListener("submit", (event) => {
  event.preventDefault();
  go(1, { draft: false });
});
for (const part of [input, results]) part.addEventListener("keydown", moveFocus);
addEventListener("popstate", readAddress);

// Typing may have begun before this script arrived.
if (input.value && !location.search) go(1, { draft: true });
else readAddress();
