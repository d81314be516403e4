//! All printing. Data goes to stdout and messages to stderr; package text never reaches a terminal as control codes.

pub(crate) mod fields;
pub(crate) mod labels;
pub(crate) mod log;
pub(crate) mod progress;
pub(crate) mod tree;

use std::{
    borrow::Cow,
    fmt::Display,
    io::{self, BufWriter, IsTerminal, StdoutLock, Write},
};

use console::{Alignment, Style, Term, measure_text_width, pad_str, truncate_str};

use crate::failure::{Failure, Outcome};

/// Buffered stdout. Call [`Out::finish`] to learn of a failed write.
pub(crate) struct Out(BufWriter<StdoutLock<'static>>);

impl Out {
    pub(crate) fn new() -> Self {
        Self(BufWriter::new(io::stdout().lock()))
    }

    pub(crate) fn line(&mut self, text: impl Display) -> Outcome {
        written(writeln!(self.0, "{}", printable(&text.to_string())))
    }

    /// One line of JSON Lines.
    pub(crate) fn json(&mut self, value: &impl serde::Serialize) -> Outcome {
        self.json_line(&serde_json::to_string(value)?)
    }

    /// One line that is JSON already. JSON lets some codes that a terminal obeys stand unescaped.
    pub(crate) fn json_line(&mut self, json: &str) -> Outcome {
        let escape = |c: char| if is_obeyed(c) { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() };
        let safe = json.contains(is_obeyed).then(|| json.chars().map(escape).collect::<String>());
        written(writeln!(self.0, "{}", safe.as_deref().unwrap_or(json)))
    }

    /// Aligned columns under a header. On a terminal, a last column of descriptions is cut to fit; data never is.
    pub(crate) fn table<const N: usize>(&mut self, header: [&str; N], rows: &[[String; N]]) -> Outcome {
        let cell = |text: &str| printable(text.lines().next().unwrap_or_default()).replace('\t', " ");
        let rows: Vec<_> = rows.iter().map(|row| row.each_ref().map(|text| cell(text))).collect();
        let header = header.map(str::to_owned);
        let widths: [usize; N] = std::array::from_fn(|column| {
            rows.iter().chain([&header]).map(|row| measure_text_width(&row[column])).max().unwrap_or(0)
        });
        let screen = Term::stdout().size_checked().filter(|_| header[N - 1] == "DESCRIPTION");
        let screen = screen.map_or(usize::MAX, |(_, columns)| columns.into());
        let room = screen.saturating_sub(widths[..N - 1].iter().map(|width| width + 2).sum()).max(20);
        for (index, row) in [&header].into_iter().chain(&rows).enumerate() {
            let mut line = String::new();
            for (text, width) in row[..N - 1].iter().zip(widths) {
                line += &pad_str(text, width + 2, Alignment::Left, None);
            }
            line += &truncate_str(&row[N - 1], room, "…");
            let style = if index == 0 { Style::new().bold() } else { Style::new() };
            written(writeln!(self.0, "{}", style.apply_to(line.trim_end())))?;
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Outcome {
        written(self.0.flush())
    }
}

fn written(result: io::Result<()>) -> Outcome {
    result.map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::BrokenPipe,
        _ => Failure::error(format_args!("cannot write to standard output: {error}")),
    })
}

/// Prints one line of data.
pub(crate) fn print(text: impl Display) -> Outcome {
    let mut out = Out::new();
    out.line(text)?;
    out.finish()
}

/// Prints one line of JSON Lines.
pub(crate) fn print_json(value: &impl serde::Serialize) -> Outcome {
    let mut out = Out::new();
    out.json(value)?;
    out.finish()
}

pub(crate) fn error(message: impl Display) {
    tell(Style::new().red().bold(), "error: ", message);
}

pub(crate) fn warning(message: impl Display) {
    tell(Style::new().yellow().bold(), "warning: ", message);
}

/// Says what happened.
pub(crate) fn note(message: impl Display) {
    tell(Style::new(), "", message);
}

fn tell(style: Style, label: &str, message: impl Display) {
    let hint = format!("\n{}", Style::new().cyan().for_stderr().apply_to("hint:"));
    let message = printable(&message.to_string()).replace("\nhint:", &hint);
    // With stderr gone there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{}{message}", style.for_stderr().apply_to(label));
}

/// `count` and `noun`, in the plural where it takes one.
pub(crate) fn count(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", indicatif::HumanCount(count as u64), if count == 1 { "" } else { "s" })
}

/// A number of bytes, in powers of a thousand.
pub(crate) fn size(bytes: u64) -> String {
    indicatif::DecimalBytes(bytes).to_string()
}

/// `word` as a shell reads it back, for a command that the user is to copy.
pub(crate) fn quote(word: &str) -> Cow<'_, str> {
    shlex::try_quote(word).unwrap_or(word.into())
}

/// Whether there is someone to answer a question.
pub(crate) fn can_ask() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

/// Asks a question to which the default answer is no.
pub(crate) fn confirm(question: &str) -> Outcome<bool> {
    write!(io::stderr(), "{question} [y/N] ")?;
    let mut answer = String::new();
    io::stdin().read_line(&mut answer)?;
    Ok(matches!(answer.trim().to_ascii_lowercase().as_str(), "y" | "yes"))
}

/// Whether a terminal would obey `c`: control characters besides newline and tab, and bidirectional overrides.
fn is_obeyed(c: char) -> bool {
    (c.is_control() && !matches!(c, '\n' | '\t')) || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_obeyed) {
        return text.into();
    }
    text.chars().map(|c| if is_obeyed(c) { c.escape_unicode().to_string() } else { c.to_string() }).collect()
}

#[cfg(test)]
mod tests {
    use super::printable;

    #[test]
    fn terminal_codes_are_shown_not_obeyed() {
        assert_eq!(printable("a\x1b[2J\u{202e}\tü\n"), "a\\u{1b}[2J\\u{202e}\tü\n");
    }
}
