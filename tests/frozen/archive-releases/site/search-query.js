// Search terms, and whether a record matches them. It must agree with `jib search`.

import { compile, literal } from "./search-regex.js";

/** What a bare word is looked for in, besides the package's name. */
const WORD_KEYS = ["description", "contains"];

const asciiLower = (text) => text.replace(/[A-Z]+/g, (run) => run.toLowerCase());
const asName = (text) => text.replaceAll("::", "-");

export const nameOf = (record) => (record.Prefix ? `${record.Prefix}-${record.Name}` : record.Name);

/** The name as its ecosystem spells it. */
export const titleOf = (record) =>
  record.Prefix && record["Upstream-Name"] ? `${record.Prefix}-${record["Upstream-Name"]}` : nameOf(record);

/** Splits at spaces outside quotes. A single quote opens only a term or a value, so that `don't` is a word. */
function split(text) {
  const quoted = /"([^"]*)"?|(?<=^|[\s:=])'([^']*)'?/g;
  const terms = text.match(new RegExp(`(?:${quoted.source}|\\S)+`, "g")) ?? [];
  return terms.map((term) => term.replace(quoted, "$1$2")).filter(Boolean);
}

function parseTerm(text) {
  const keyed = text.match(/^([\p{Alphabetic}\p{N}_.-]+)(=|:(?!:))(.*)$/su);
  if (!keyed) {
    const pattern = new RegExp(`${literal(text)}|${literal(asName(text))}`, "iu");
    return { keys: WORD_KEYS, word: asName(text).toLowerCase(), passes: (value) => pattern.test(value) };
  }
  const [, spelled, operator, value] = keyed;
  const key = asciiLower(spelled).replace(/^module$/, "name");
  let stored = key === "name" ? asName(value) : value;
  if (key === "authority" && !value.includes("+")) stored = value.replace(":", "+");
  if (operator === "=") {
    const exact = stored.toLowerCase();
    return { keys: [key], exact, passes: (value) => value.toLowerCase() === exact };
  }
  // As a regex, `c++` would match every `c`.
  const patterns = [new RegExp(literal(stored), "iu"), compile(value.replaceAll("++", "\\+\\+"))];
  return { keys: [key], passes: (value) => patterns.some((pattern) => pattern?.test(value)) };
}

const lowerKeys = new Map();
const lowerKey = (key) => lowerKeys.get(key) ?? lowerKeys.set(key, asciiLower(key)).get(key);

function anyScalar(value, passes) {
  if (value === null) return false;
  return typeof value === "object" ? Object.values(value).some((item) => anyScalar(item, passes)) : passes(`${value}`);
}

function matches({ keys, word, passes }, record) {
  if (word && (passes(nameOf(record)) || passes(titleOf(record)))) return true;
  return Object.keys(record).some((key) => keys.includes(lowerKey(key)) && anyScalar(record[key], passes));
}

export class Query {
  constructor(text) {
    this.terms = split(text).map(parseTerm);
    this.words = this.terms.flatMap((term) => term.word ?? []);
    /** The keys that the terms look at, in lower case. */
    this.keys = this.terms.flatMap((term) => term.keys);
  }

  /** The value that `key` must equal, if a term says so. */
  exact(key) {
    return this.terms.find((term) => term.exact && term.keys[0] === key)?.exact;
  }

  /** 0 if a word is the record's name, 1 if one starts it, 2 if one is in it, and else 3. */
  rank(record) {
    const rank = (name, word) => (name === word ? 0 : name.startsWith(word) ? 1 : name.includes(word) ? 2 : 3);
    const module = (record.Name.includes("+") && record["Upstream-Name"]) || record.Name;
    const names = [module.toLowerCase(), nameOf({ Prefix: record.Prefix, Name: module }).toLowerCase()];
    return Math.min(3, ...this.words.flatMap((word) => names.map((name) => rank(name, word))));
  }

  /** The names that match, in order, each with its matching records. */
  select(records) {
    const hits = new Map();
    for (const record of records) {
      if (!this.terms.every((term) => matches(term, record))) continue;
      const key = nameOf(record).toLowerCase();
      const hit = hits.get(key) ?? hits.set(key, { key, rank: 3, records: [] }).get(key);
      hit.rank = Math.min(hit.rank, this.rank(record));
      hit.records.push(record);
    }
    return [...hits.values()].sort((a, b) => a.rank - b.rank || (a.key < b.key ? -1 : 1));
  }
}
