//! Bounds the time, memory and output of a template that a user wrote, be it for glue or for a web site.

use std::io;

use minijinja::{Environment, Error, ErrorKind, Template, Value};

/// What one rendering of a template may take.
#[derive(Clone, Copy, Debug)]
pub struct TemplateLimits {
    million_steps: u64,
    mebibytes: usize,
}

impl TemplateLimits {
    /// MiniJinja also charges a step for each 64 bytes that a template makes, so steps bound memory as well as time.
    pub const fn new(million_steps: u64, mebibytes: usize) -> Self {
        Self { million_steps, mebibytes }
    }

    /// Sets the limit on steps for every template of `engine`.
    pub fn impose(self, engine: &mut Environment<'_>) {
        engine.set_fuel(Some(self.million_steps.saturating_mul(1_000_000)));
    }

    /// Renders `template` within the limit on output.
    pub fn render(self, template: &Template<'_, '_>, context: Value) -> Result<String, Error> {
        let mut out = Bounded { bytes: Vec::new(), limit: self.mebibytes.saturating_mul(1 << 20) };
        template.render_captured_to(context, &mut out)?;
        Ok(String::from_utf8_lossy(&out.bytes).into_owned())
    }

    /// The cause of `error` in words, which name the limit if one was met.
    pub fn explain(self, error: &Error) -> String {
        match (error.kind(), error.detail()) {
            (ErrorKind::OutOfFuel, _) => {
                let count = if self.million_steps == 1 { "a".to_owned() } else { self.million_steps.to_string() };
                format!("it takes more than the limit of {count} million steps, in time or in memory")
            }
            (ErrorKind::WriteFailure, _) => format!("it gives more than the limit of {} MiB", self.mebibytes),
            (kind, None) => kind.to_string(),
            (kind, Some(detail)) => format!("{kind}: {detail}"),
        }
    }
}

struct Bounded {
    bytes: Vec<u8>,
    limit: usize,
}

impl io::Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() + bytes.len() > self.limit {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
