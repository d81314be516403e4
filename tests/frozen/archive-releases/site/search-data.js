// Fetches records: from the search pages, from a facet's index or from the whole index.

const FORMAT = 1;
const MAX_SEGMENT_BYTES = 120;

/** A value as a file name in the archive, or `null` if it is so long that the name holds a hash. */
function escape(value) {
  const isDevice = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/.test(value);
  const hex = (text) => Array.from(new TextEncoder().encode(text), (byte) => `~${byte.toString(16).padStart(2, "0")}`);
  const unsafe = new RegExp(String.raw`${isDevice ? "^.|" : ""}^\.|\.(?=(?:gz|html)?$)|[^\w+.-]`, "gu");
  const name = value.replace(unsafe, (text) => hex(text).join(""));
  return name.length > MAX_SEGMENT_BYTES ? null : encodeURIComponent(name);
}

/** The archive as one directory of search pages describes it. What it fetches, it keeps. */
export class Archive {
  #files = new Map();

  /** `cache` is the mode of every request: "reload" passes by the browser's cache. */
  static async open(root, cache) {
    const archive = Object.assign(new Archive(), { root, cache });
    [archive.directory] = await archive.#lines("site/search/directory.json");
    if (archive.directory.format !== FORMAT) throw new Error("the search data is in another format; reload this page");
    return archive;
  }

  #lines(path) {
    if (!this.#files.has(path)) this.#files.set(path, this.#fetch(path));
    return this.#files.get(path);
  }

  async #fetch(path) {
    const response = await fetch(new URL(path, this.root), { cache: this.cache });
    if (!response.ok) {
      throw Object.assign(new Error(`${path.split("?")[0]} gave status ${response.status}`), { status: response.status });
    }
    const bytes = new Uint8Array(await response.arrayBuffer());
    // Where the server labels the file with Content-Encoding, the browser has inflated it already.
    const isPacked = bytes[0] === 0x1f && bytes[1] === 0x8b;
    const stream = new Blob([bytes]).stream();
    const text = await new Response(isPacked ? stream.pipeThrough(new DecompressionStream("gzip")) : stream).text();
    return text.split("\n").filter(Boolean).map((line) => JSON.parse(line));
  }

  async #records(pages) {
    const read = async ({ href, stamp }) => {
      const [header, ...records] = await this.#lines(`${href}?${stamp}`);
      if (header?.stamp !== stamp) throw new Error("the archive is being updated, or a cache holds old files");
      return records;
    };
    return (await Promise.all(pages.map(read))).flat();
  }

  /** Whether the search pages hold all that `query` looks at. */
  pagesAnswer(query) {
    return query.keys.every((key) => this.directory.keys.includes(key));
  }

  /** The records of the pages where `module` belongs. Pages are in order of "module name". */
  near(module) {
    const { pages } = this.directory;
    const holds = ({ start }, at) => start < `${module}!` && !(pages[at + 1]?.start <= `${module} `);
    return this.#records(pages.filter(holds));
  }

  /** Records among which are all that match `query`. */
  async candidates(query) {
    const module = query.exact("name");
    if (module && this.pagesAnswer(query)) return this.near(module);
    const step = (key) => {
      const segment = escape(query.exact(key) ?? "");
      return segment ? `/${key}/${segment}` : [];
    };
    const steps = this.directory.facets.flatMap(step).slice(0, this.directory.depth);
    if (steps.length > 0) {
      try {
        return await this.#lines(`dists${steps.join("")}.gz`);
      } catch (error) {
        // An index that would be empty does not exist. Any other failure leaves the question open.
        if (error.status === 404) return [];
      }
    }
    return this.pagesAnswer(query) ? this.#records(this.directory.pages) : this.#lines("dists/index.gz");
  }

  /** The address of a name's page, from the top of the archive. */
  async href(key, record) {
    const name = escape(key);
    if (name) return `site/package/${name}.html`;
    const isSame = (other) => other.Name === record.Name && other.Prefix === record.Prefix;
    return (await this.near(record.Name.toLowerCase())).find(isSame)["@href"];
  }
}
