// What every page gains from JavaScript: copy buttons, the archive's own address, and search.

const setup = document.getElementById("setup");
if (setup) {
  const top = new URL(document.documentElement.dataset.root || ".", location.href);
  const text = `${top.protocol}//${top.host}${top.pathname}`.replace(/\/$/, "");
  const address = /^[\w:/.%+@-]+$/.test(text) ? text : `'${text.replaceAll("'", "%27")}'`;
  setup.textContent = setup.textContent.replace("ADDRESS", () => address);
}

async function copy(code) {
  try {
    await navigator.clipboard.writeText(code.textContent);
    return true;
  } catch {
    // A page that came over plain HTTP has no clipboard object.
    getSelection().selectAllChildren(code);
    return document.execCommand("copy");
  }
}

for (const code of document.querySelectorAll(".command code")) {
  const button = Object.assign(document.createElement("button"), { type: "button", className: "copy", textContent: "Copy" });
  button.setAttribute("aria-live", "polite");
  button.addEventListener("click", async () => {
    button.textContent = (await copy(code)) ? "Copied" : "Selected";
    setTimeout(() => (button.textContent = "Copy"), 2000);
  });
  code.after(button);
  // A line may break after any hyphen, which would tear an option apart.
  const whole = (textContent) => Object.assign(document.createElement("span"), { textContent });
  code.replaceChildren(...code.textContent.split(/( --[a-z-]+)/).flatMap((part, at) => (at % 2 ? [" ", whole(part.trim())] : part)));
}

const field = document.getElementById("q");
if (document.getElementById("results")) import("./search.js");

addEventListener("keydown", (event) => {
  if (event.key === "/" && field && event.target !== field && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    field.focus();
  }
});
