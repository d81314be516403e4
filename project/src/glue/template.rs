//! A package's own glue, from its templates.

use std::path::Path;

use minijinja::{
    AutoEscape, Environment, Error, ErrorKind, UndefinedBehavior, Value, syntax::SyntaxConfig, value::Serde,
};
use serde_json::json;

use super::{GlueError, Graph, MAX_TEMPLATE_TOTAL, quote};
use crate::{TemplateLimits, paths::tidy_or_dot};

const LIMITS: TemplateLimits = TemplateLimits::new(1, 16);

/// `given` counts what the workspace's templates have given so far.
pub(super) fn render(
    graph: &Graph,
    index: usize,
    path: &Path,
    source: &str,
    given: &mut usize,
) -> Result<String, GlueError> {
    let (path, node) = (tidy_or_dot(path), &graph.nodes[index]);
    let unfit = |cause| GlueError::Unfit { package: node.id.clone(), cause };
    if path.iter().any(|part| part.eq_ignore_ascii_case(".jib") || part.eq_ignore_ascii_case("jib.lock")) {
        return Err(unfit(format!("`{}` is kept by jib, and cannot come from a template", path.display())));
    }
    let here = path.parent().unwrap_or(Path::new("."));
    let describe = |index: usize, result: &Path| {
        let node = &graph.nodes[index];
        json!({
            "id": node.id, "name": node.name, "version": node.version, "parameters": node.parameters,
            "folder": graph.way(here, &node.folder), "result": graph.way(here, result),
        })
    };
    let mut context = describe(index, &node.result_folder());
    context["workspace"] = graph.way(here, Path::new(".")).into();
    context["dependencies"] =
        graph.needs(index).map(|(need, other, result)| (&need.label, describe(other, &result))).collect();
    let filled = fill(source, Value::from(Serde(&context))).map_err(|error| {
        let line = error.line().map(|line| format!(", line {line}")).unwrap_or_default();
        let cause = LIMITS.explain(&error);
        let text = error.range().and_then(|range| source.get(range)).map(|text| format!(", at `{text}`"));
        unfit(format!("the template for `{}`{line}{}: {cause}", path.display(), text.unwrap_or_default()))
    })?;
    *given += filled.len();
    if *given > MAX_TEMPLATE_TOTAL {
        return Err(unfit(format!(
            "with `{}`, the workspace's templates give more than the limit of 64 MiB",
            path.display()
        )));
    }
    Ok(filled)
}

fn fill(source: &str, context: Value) -> Result<String, Error> {
    let (mut engine, mut syntax) = (Environment::new(), SyntaxConfig::builder());
    engine.set_syntax(syntax.trim_blocks(true).lstrip_blocks(true).keep_trailing_newline(true).build()?);
    engine.set_auto_escape_callback(|_| AutoEscape::None);
    engine.set_undefined_behavior(UndefinedBehavior::Strict);
    LIMITS.impose(&mut engine);
    engine.add_filter("shell", |value: Value| text(&value).map(|text| quote::shell_word(&text)));
    engine.add_filter("cmake", |value: Value| text(&value).map(|text| format!("\"{}\"", quote::cmake(&text))));
    engine.add_filter("make", |value: Value| match text(&value)? {
        text if text.contains(['\n', '\r']) => {
            Err(Error::new(ErrorKind::InvalidOperation, "make cannot hold a line break"))
        }
        text => Ok(quote::make(&text)),
    });
    LIMITS.render(&engine.template_from_str(source)?, context)
}

fn text(value: &Value) -> Result<String, Error> {
    if value.is_undefined() { Err(ErrorKind::UndefinedError.into()) } else { Ok(value.to_string()) }
}
