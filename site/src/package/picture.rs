//! A package's direct dependencies as an SVG tree that grows to the right. The style sheet colours it.

use std::{collections::HashSet, fmt::Write};

use jibyard_ecosystems::Role;
use jibyard_meta::{Dependency, Metadata, Relation, RelationKind, native::with_upstream_names};

use super::{dependents::LINKED, needs::ShownNeed};

const MAX_ROWS: usize = 12;
const MAX_LABEL: usize = 32;
/// In pixels: from one row to the next, and from one level to the next.
const ROW: usize = 32;
const STEP: usize = 64;

#[derive(Default)]
struct Drawing {
    /// Path data: the solid lines, and the dashed ones.
    lines: [String; 2],
    shapes: String,
    rows: usize,
    width: usize,
}

/// The picture, if there is anything to draw. Solid lines are `Depends`.
pub(super) fn draw(metadata: &Metadata) -> Option<String> {
    let of_kind = |kind| metadata.relations(kind).iter().map(move |relation| (relation, kind != RelationKind::Depends));
    draw_tree(metadata, LINKED.into_iter().flat_map(of_kind))
}

/// The same for a release. Solid lines are what it always needs to run.
pub(super) fn draw_needs(metadata: &Metadata, needs: &[ShownNeed]) -> Option<String> {
    let mut relations = Vec::new();
    for ShownNeed { need, page } in needs {
        let Some(name) = page else { continue };
        let is_weak = need.role != Role::Run || need.condition.is_some();
        relations.push((Relation::One(Dependency::new(name.clone(), None)), is_weak));
    }
    draw_tree(metadata, relations.iter().map(|(relation, is_weak)| (relation, *is_weak)))
}

/// Each of `relations` comes with whether its line is dashed.
fn draw_tree<'a>(metadata: &Metadata, relations: impl Iterator<Item = (&'a Relation, bool)>) -> Option<String> {
    let mut drawn = Vec::new();
    let mut rows = 0;
    let mut left_out = 0;
    let mut seen = HashSet::new();
    for (relation, is_weak) in relations {
        // The picture has no constraints, so two bounds on one name are one box, and so are two ranges of it.
        let relation = match relation {
            Relation::Any(members) if members.iter().all(|member| is_same_name(member, &members[0])) => {
                members.first().unwrap_or(relation)
            }
            _ => relation,
        };
        if matches!(relation, Relation::One(dependency) if !seen.insert(&dependency.name)) {
            continue;
        }
        match relation.dependencies().count() {
            count if rows + count > MAX_ROWS => left_out += count,
            count => {
                rows += count;
                drawn.push((relation, usize::from(is_weak)));
            }
        }
    }
    if drawn.is_empty() {
        return None;
    }
    let height = (rows + usize::from(left_out > 0)) * ROW;
    let mut drawing = Drawing::default();
    let from = (drawing.label(&metadata.shown_name(), (1, height / 2), " class=\"self\""), height / 2);
    for (relation, stroke) in drawn {
        drawing.branch(relation, from, stroke);
    }
    if left_out > 0 {
        let to = (from.0 + STEP, height - ROW / 2);
        drawing.line(from, to, 1);
        drawing.label(&format!("{left_out} more"), to, " class=\"more\"");
    }
    let Drawing { lines: [solid, dashed], shapes, width, .. } = drawing;
    Some(format!(
        "<svg role=\"img\" aria-label=\"The dependencies as a tree\" width=\"{width}\" height=\"{height}\">\
         <path d=\"{solid}\"/><path class=\"weak\" d=\"{dashed}\"/>{shapes}</svg>"
    ))
}

fn is_same_name(a: &Relation, b: &Relation) -> bool {
    matches!((a, b), (Relation::One(a), Relation::One(b)) if a.name == b.name)
}

impl Drawing {
    fn branch(&mut self, relation: &Relation, from: (usize, usize), stroke: usize) {
        let (x, y) = (from.0 + STEP, self.rows * ROW + relation.dependencies().count() * ROW / 2);
        self.line(from, (x, y), stroke);
        let (word, members) = match relation {
            Relation::One(dependency) => {
                self.rows += 1;
                self.label(&with_upstream_names(dependency.name.as_str()), (x, y), "");
                return;
            }
            Relation::Any(members) => ("or", members),
            Relation::All(members) => ("and", members),
        };
        let end = self.label(word, (x, y), " class=\"joint\"");
        members.iter().for_each(|member| self.branch(member, (end, y), stroke));
    }

    fn line(&mut self, (x, y): (usize, usize), (to_x, to_y): (usize, usize), stroke: usize) {
        let middle = x.midpoint(to_x);
        _ = write!(self.lines[stroke], "M{x} {y}C{middle} {y} {middle} {to_y} {to_x} {to_y}");
    }

    /// Draws a box from the middle of its left edge, and gives its right edge. Names are ASCII, and hold no markup.
    fn label(&mut self, text: &str, (x, y): (usize, usize), class: &str) -> usize {
        let cut = if text.len() > MAX_LABEL { "…" } else { "" };
        // A letter of a 12-pixel monospace font is about 7.25 pixels wide.
        let width = text.len().min(MAX_LABEL + 1) * 29 / 4 + 20;
        _ = write!(
            self.shapes,
            "<rect{class} x=\"{x}\" y=\"{}\" width=\"{width}\" height=\"24\" rx=\"6\"/>",
            y.saturating_sub(12)
        );
        _ = write!(self.shapes, "<text x=\"{}\" y=\"{}\">{text:.MAX_LABEL$}{cut}</text>", x + width / 2, y + 4);
        self.width = self.width.max(x + width + 1);
        x + width
    }
}

#[cfg(test)]
mod tests {
    use jibyard_meta::ReadOptions;

    use super::*;

    fn labels(depends: &str) -> Option<String> {
        let info = format!("Name: top\nVersion: 1\nDepends: [{depends}]\n");
        let (metadata, _) = Metadata::from_meta_info(info.as_bytes(), "META.info", &ReadOptions::default()).unwrap();
        let svg = draw(&metadata)?;
        let labels: Vec<_> = svg.split("</text>").filter_map(|part| part.rsplit('>').next()).collect();
        Some(labels.join(" ").trim().to_owned())
    }

    #[test]
    fn groups_are_joints_and_a_name_is_drawn_once() {
        assert_eq!(labels("a > 1, a < 3, [b, {all: [c, d]}]").unwrap(), "top a or b and c d");
        assert_eq!(labels("a > 2 | a < 1").unwrap(), "top a");
        assert_eq!(labels(""), None);
    }

    #[test]
    fn what_does_not_fit_is_counted() {
        let names: Vec<_> = (1..=20).map(|number| format!("p{number}")).collect();
        assert!(labels(&names.join(", ")).unwrap().ends_with("p11 p12 8 more"));
    }
}
