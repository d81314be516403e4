// Answers searches away from the page, so that neither a large index nor a slow regex holds up typing.

import { Archive } from "./search-data.js";
import { Query, titleOf } from "./search-query.js";
import { Unsupported } from "./search-regex.js";

const PAGE_SIZE = 50;
/** How long typing must rest before more than a page or two is fetched. */
const PAUSE_MS = 250;
const MAX_SUMMARY_CHARS = 200;

let latest;
let opened;
/** Whether the last search that needed more than a page has ended, so that its data is probably at hand. */
let isWarm = false;

onmessage = async ({ data: request }) => {
  latest = request;
  postMessage({ id: request.id });
  for (const cache of ["no-cache", "reload"]) {
    try {
      opened ??= Archive.open(request.root, cache);
      return await search(await opened, request);
    } catch (error) {
      const isUnsupported = error instanceof Unsupported;
      if (!isUnsupported) [opened, isWarm] = [undefined, false];
      if (request !== latest) return;
      if (isUnsupported) {
        return postMessage({ id: request.id, error: `Only jib search understands ${error.message} in a regex.` });
      }
      if (cache === "reload") {
        postMessage({ id: request.id, error: `The search failed: ${error.message}. Press Enter to try again.` });
      }
    }
  }
};

async function search(archive, request) {
  const query = new Query(request.text);
  if (!isWarm && archive.directory.pages.length > 1) {
    if (request.page === 1 && archive.pagesAnswer(query)) await preview(archive, query, request);
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  }
  if (request !== latest) return;
  const records = await archive.candidates(query);
  isWarm = !query.terms.some((term) => term.exact) && archive.pagesAnswer(query);
  if (request === latest) await answer(archive, request, query.select(records), true);
}

/** Shows the matches among the names that start like the first word, with or without a prefix. */
async function preview(archive, query, request) {
  const [word] = query.words;
  const records = new Set();
  let hits = [];
  for (const module of word ? new Set([word, word.replace(/^[^-]*-(?=.)/, "")]) : []) {
    if (hits[0]?.rank === 0 || request !== latest) break;
    for (const record of await archive.near(module)) records.add(record);
    hits = query.select(records);
  }
  if (hits.length > 0) await answer(archive, request, hits, false);
}

async function answer(archive, request, hits, isComplete) {
  const pages = Math.max(1, Math.ceil(hits.length / PAGE_SIZE));
  const page = Math.min(request.page, pages);
  const start = (page - 1) * PAGE_SIZE;
  const rows = await Promise.all(hits.slice(start, start + PAGE_SIZE).map((hit) => row(archive, hit)));
  postMessage({ id: request.id, rows, total: hits.length, start, page, pages, isComplete });
}

/** Shows the highest matching release that is not yanked, or the nearest thing to it. */
async function row(archive, { key, records }) {
  const live = records.filter((record) => record.Yanked === undefined);
  const isRelease = (record) => !record.Version.replace(/^\+\d+-/, "").includes("-");
  const shown = live.findLast(isRelease) ?? live.at(-1) ?? records.at(-1);
  const summary = [...(shown.Description ?? "").trim().split("\n")[0]];
  return {
    name: titleOf(shown),
    href: await archive.href(key, shown),
    version: `${shown["Upstream-Version"] ?? shown.Version}${live.length > 0 ? "" : " (yanked)"}`,
    versions: records.map((record) => record.Version),
    summary: summary.slice(0, MAX_SUMMARY_CHARS).join("") + (summary.length > MAX_SUMMARY_CHARS ? "…" : ""),
  };
}
