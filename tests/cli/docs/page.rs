//! A Markdown page, and the steps that its blocks stand for.

use std::fs;

use comrak::{Anchorizer, Arena, Options, nodes::NodeValue};

pub(super) const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Each part comes with its line.
#[derive(Default)]
pub(super) struct Page {
    pub(super) path: String,
    blocks: Vec<Block>,
    pub(super) spans: Vec<(usize, String)>,
    pub(super) links: Vec<(usize, String)>,
    pub(super) anchors: Vec<String>,
}

/// A block of code, or a `test` comment as the `sh` block that it hides.
struct Block {
    line: usize,
    info: String,
    text: String,
}

pub(super) struct Step {
    pub(super) line: usize,
    pub(super) command: String,
    pub(super) input: String,
    /// What the page shows that it prints.
    pub(super) output: Option<String>,
    pub(super) needs_programs: bool,
}

impl Page {
    /// All but those among the tests' own data, and in folders that git ignores.
    pub(super) fn all() -> Vec<Self> {
        let is_ours = |entry: &walkdir::DirEntry| {
            let name = entry.file_name().to_string_lossy();
            let is_made = ["target", "public", "work", "node_modules", "corpus", "artifacts"].contains(&&*name);
            entry.depth() == 0 || !(name.starts_with('.') || name == "tests" || is_made)
        };
        let files = walkdir::WalkDir::new(ROOT).sort_by_file_name().into_iter().filter_entry(is_ours);
        let files = files.map(|entry| entry.unwrap().into_path());
        let read = |file: std::path::PathBuf| {
            Self::parse(file.strip_prefix(ROOT).unwrap().to_str().unwrap(), &fs::read_to_string(&file).unwrap())
        };
        files.filter(|file| file.extension().is_some_and(|it| it == "md")).map(read).collect()
    }

    pub(super) fn parse(path: &str, text: &str) -> Self {
        let (arena, mut options, mut anchorizer) = (Arena::new(), Options::default(), Anchorizer::new());
        options.extension.table = true;
        let mut page = Self { path: path.into(), ..Self::default() };
        for node in comrak::parse_document(&arena, text, &options).descendants() {
            let data = node.data.borrow();
            let line = data.sourcepos.start.line;
            match &data.value {
                NodeValue::CodeBlock(code) => {
                    page.blocks.push(Block { line: line + 1, info: code.info.clone(), text: code.literal.clone() });
                }
                NodeValue::HtmlBlock(html) => page.add_html(line, &html.literal),
                NodeValue::HtmlInline(html) => page.add_html(line, html),
                NodeValue::Code(code) => page.spans.push((line, code.literal.clone())),
                NodeValue::Link(link) | NodeValue::Image(link) => page.links.push((line, link.url.clone())),
                NodeValue::Heading(_) => page.anchors.push(anchorizer.anchorize(&node.collect_text())),
                _ => {}
            }
        }
        page
    }

    fn add_html(&mut self, line: usize, html: &str) {
        if let Some(comment) = html.trim().strip_prefix("<!-- test") {
            let (marks, text) = comment.trim_end_matches("-->").split_once(':').expect("a test comment has a colon");
            self.blocks.push(Block { line, info: format!("sh {marks}"), text: text.into() });
        } else {
            let sources = html.split(" src=\"").skip(1).filter_map(|rest| rest.split('"').next());
            self.links.extend(sources.map(|source| (line, source.into())));
        }
    }

    /// A fault starts with its line.
    pub(super) fn steps(&self) -> Result<Vec<Step>, String> {
        let steps = self.blocks.iter().map(|block| block.steps().map_err(|fault| format!("{}: {fault}", block.line)));
        Ok(steps.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
    }
}

impl Block {
    fn steps(&self) -> Result<Vec<Step>, String> {
        let words = shlex::split(&self.info).ok_or("the block's marks lack a closing quote")?;
        let (language, marks) = words.split_first().map_or(("", &[][..]), |(first, rest)| (first, rest));
        let (mut taker, mut is_skipped, mut needs_programs) = (None, false, false);
        for mark in marks {
            match mark.split_once('=').filter(|(_, value)| !value.is_empty()) {
                Some(("needs", _)) => needs_programs = true,
                Some(("skip", _)) => is_skipped = true,
                Some(("file", path)) => taker = Some(format!("save {path}")),
                Some(("read", reader)) => taker = Some(format!("read_{reader}")),
                _ => return Err(format!("`{mark}` is no mark; see docs/testing.md")),
            }
        }
        let mut steps = match (taker, language) {
            (Some(taker), _) => vec![Step { input: self.text.clone(), ..Step::new(self.line, &taker) }],
            (None, "sh") => self.commands(),
            (None, "console") => self.dialogue()?,
            _ if is_skipped => Vec::new(),
            _ => return Err("this block is neither run nor marked; see docs/testing.md".into()),
        };
        if is_skipped {
            steps = steps.iter().filter_map(Step::only_parsed).collect();
        }
        steps.iter_mut().for_each(|step| step.needs_programs = needs_programs);
        Ok(steps)
    }

    /// A command goes on while a quotation is open or its line ends in a backslash.
    fn commands(&self) -> Vec<Step> {
        let mut steps: Vec<Step> = Vec::new();
        for (line, text) in (self.line..).zip(self.text.lines()) {
            match steps.last_mut() {
                Some(open) if shlex::split(&open.command).is_none() => open.command += &format!("\n{text}"),
                _ if text.trim().is_empty() => {}
                _ => steps.push(Step::new(line, text)),
            }
        }
        steps
    }

    fn dialogue(&self) -> Result<Vec<Step>, String> {
        let mut steps = Vec::new();
        for (line, text) in (self.line..).zip(self.text.lines()) {
            if let Some(command) = text.strip_prefix("$ ") {
                steps.push(Step { output: Some(String::new()), ..Step::new(line, command) });
            } else {
                let output = steps.last_mut().and_then(|step| step.output.as_mut());
                *output.ok_or("a console block starts with `$ `")? += &format!("{text}\n");
            }
        }
        Ok(steps)
    }
}

impl Step {
    fn new(line: usize, command: &str) -> Self {
        Self { line, command: command.trim().into(), input: String::new(), output: None, needs_programs: false }
    }

    /// For a `jib` command, a step that parses its arguments and stops at the help.
    fn only_parsed(&self) -> Option<Self> {
        let words = shlex::split(&self.command)?;
        let words = words.iter().map(String::as_str).skip_while(|word| *word != "jib");
        let words: Vec<_> = words.take_while(|word| !word.starts_with(['|', '&', '>', '<', ';'])).collect();
        let command = shlex::try_join(words.iter().copied().chain(["--help"])).unwrap();
        (!words.is_empty()).then(|| Self::new(self.line, &command))
    }
}
