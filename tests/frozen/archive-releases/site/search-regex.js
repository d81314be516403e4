// Translates the syntax of Rust's `regex` crate, which `jib search` uses, into JavaScript's.

/** A term that `jib search` accepts, but that cannot be given the same meaning here. */
export class Unsupported extends Error {}

const WORD = String.raw`\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}`;
const W = `[${WORD}]`;
const [STARTS, ENDS] = [`(?<!${W})(?=${W})`, `(?<=${W})(?!${W})`];
const SETS = { d: "\\p{Nd}", D: "\\P{Nd}", s: "\\p{White_Space}", S: "\\P{White_Space}", w: WORD, a: "\\x07" };
const ESCAPES = {
  w: W,
  W: `[^${WORD}]`,
  A: "^",
  z: "$",
  b: `(?:${STARTS}|${ENDS})`,
  B: `(?!${STARTS}|${ENDS})`,
  "<": STARTS,
  ">": ENDS,
};
const POSIX = {
  alnum: "0-9A-Za-z", alpha: "A-Za-z", ascii: "\\x00-\\x7f", blank: "\\t ", cntrl: "\\x00-\\x1f\\x7f", digit: "0-9",
  graph: "!-~", lower: "a-z", print: " -~", punct: "!-\\/:-@\\[-`\\{-~", space: "\\t-\\r ", upper: "A-Z",
  word: "0-9A-Za-z_", xdigit: "0-9A-Fa-f",
};
const ESCAPE = String.raw`\\(?:[pPxuUb]\{[^}]*\}|[pP].|x..|u.{4}|U.{8}|.)`;
const TOKEN = new RegExp(
  String.raw`${ESCAPE}|\[\^?\]?(?:${ESCAPE}|\[:\^?\w+:\]|[^\]\\])*\]|\(\?(?:<?[=!]|P?<\w+>|[\w-]*[:)])|(?:[*+?]|\{[\d,]+\})\??|.`,
  "gsu",
);
const CLASS_TOKEN = new RegExp(String.raw`${ESCAPE}|\[:\^?\w+:\]|&&|--|~~|.`, "gsu");

/** The source of a regex that matches `text` itself. */
export const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

/** A regex that ignores case, or `null` if `jib search` would take `pattern` for plain text. */
export function compile(pattern) {
  const tokens = pattern.match(TOKEN) ?? [];
  const repeats = (token) => /^([*+?]|\{\d)/.test(token ?? "");
  try {
    const source = tokens.map((token, at) => {
      // JavaScript repeats neither a repetition nor an anchor.
      if (repeats(token) && repeats(tokens[at - 1]) && at > 1) throw new Unsupported(tokens[at - 1] + token);
      return repeats(tokens[at + 1]) && /^([$^]|\\[AzB<>])$/.test(token) ? `(?:${translate(token)})` : translate(token);
    });
    return new RegExp(source.join(""), "iu");
  } catch (error) {
    if (error instanceof SyntaxError) return null;
    throw error;
  }
}

function translate(token) {
  if (token[0] === "\\") return ESCAPES[token.slice(1)] ?? escape(token);
  if (token[0] === "[" && token.length > 1) return characterClass(token);
  if (token.startsWith("(?")) return group(token);
  return { ".": "[^\\n]", "]": "\\]", "}": "\\}" }[token] ?? token;
}

function group(token) {
  if (/[:>]$/.test(token) && /^\(\?(i?:|P?<)/.test(token)) return "(?:";
  if (token === "(?i)") return "";
  throw /^\(\?[imsRUux-]+[:)]$/.test(token) ? new Unsupported(token) : new SyntaxError(token);
}

function characterClass(token) {
  const [, negation, items] = token.match(/^\[(\^?)(.*)\]$/su);
  if (!items) throw new SyntaxError(token);
  const item = (text) => {
    if (/^(\[|&&|--|~~|\\W|\[:\^.*)$/.test(text)) throw new Unsupported(token);
    if (text.startsWith("[:")) return POSIX[text.slice(2, -2)] ?? literal(text.slice(1, -1));
    return text[0] === "\\" ? escape(text) : literal(text);
  };
  return `[${negation}${items.match(CLASS_TOKEN).map(item).join("")}]`;
}

function escape(token) {
  const [kind, argument] = [token[1] ?? "", token.slice(2).replace(/^\{|\}$/g, "")];
  if (kind in SETS) return SETS[kind];
  if (/[fnrtv]/.test(kind)) return token;
  if (/[xuU]/.test(kind)) return `\\u{${argument}}`;
  if (/[ -/:-@[-`{-~]/.test(kind)) return `\\u{${kind.charCodeAt(0).toString(16)}}`;
  if (!/[pPb]/.test(kind) || !argument) throw new SyntaxError(token);
  const property = [`\\${kind}{${argument}}`, `\\${kind}{Script=${argument}}`].find(isValid);
  if (!property) throw new Unsupported(token);
  return property;
}

function isValid(source) {
  try {
    return Boolean(new RegExp(source, "u"));
  } catch {
    return false;
  }
}
