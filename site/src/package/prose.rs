//! A package's own text as HTML in which nothing runs, loads or leads nowhere.

use std::collections::{HashMap, HashSet};

use comrak::{
    Anchorizer, Arena, Node, Options,
    arena_tree::NodeEdge,
    nodes::{NodeLink, NodeValue},
};

/// Markdown that nests deeper, or has more parts, is shown as plain text.
const MAX_DEPTH: usize = 64;
const MAX_NODES: usize = 200_000;
/// Tags that only lay text out, and are dropped. Any other, such as the `<T>` of `Vec<T>`, is shown as it was typed.
const LAYOUT_TAGS: &str = "a b br center code dd details div dl dt em h1 h2 h3 h4 h5 h6 hr i img kbd li ol p picture \
                           pre source span strong sub summary sup table tbody td th thead tr tt ul";

pub(super) fn escape(text: &str) -> String {
    let mut html = String::with_capacity(text.len());
    // Writing to a string cannot fail.
    _ = comrak::html::escape(&mut html, text);
    html
}

/// Whether `address` may be a link.
pub(super) fn is_live(address: &str) -> bool {
    let starts = |scheme: &str| address.get(..scheme.len()).is_some_and(|start| start.eq_ignore_ascii_case(scheme));
    ["https://", "http://", "mailto:"].into_iter().any(starts)
}

pub(super) fn plain(text: &str) -> String {
    format!("<pre class=\"plain\">{}</pre>", escape(text.trim_end()))
}

/// Headings start at `h3`, and their ids with `section` and a hyphen.
pub(super) fn markdown(text: &str, section: &str) -> String {
    let mut options = Options::default();
    (options.extension.table, options.extension.strikethrough, options.extension.autolink) = (true, true, true);
    let arena = Arena::new();
    let root = comrak::try_parse_document(&arena, text, &options, &|| arena.len() > MAX_NODES);
    let Some(root) = root.ok().filter(|root| arena.len() <= MAX_NODES && is_shallow(root)) else { return plain(text) };
    let nodes: Vec<_> = root.descendants().collect();
    let ids = place_headings(&arena, &nodes, section);
    for node in nodes {
        let value = node.data().value.clone();
        match value {
            NodeValue::Link(link) | NodeValue::Image(link) => tame_link(&arena, node, *link, section, &ids),
            NodeValue::HtmlInline(html) => node.data_mut().value = NodeValue::Text(without_layout(&html).into()),
            NodeValue::HtmlBlock(block) => match without_layout(&block.literal).trim() {
                "" => node.detach(),
                text => node.data_mut().value = NodeValue::Raw(format!("<p>{}</p>", escape(text))),
            },
            _ => {}
        }
    }
    let mut html = String::new();
    match comrak::format_html(root, &options, &mut html) {
        // What may scroll has to be within the keyboard's reach.
        Ok(()) => html.replace("<pre>", "<pre tabindex=\"0\">").replace("<table>", "<table tabindex=\"0\">"),
        Err(_) => plain(text),
    }
}

fn is_shallow(root: Node<'_>) -> bool {
    let mut depth = 0;
    root.traverse().all(|edge| {
        depth = if matches!(edge, NodeEdge::Start(_)) { depth + 1 } else { depth - 1 };
        depth <= MAX_DEPTH
    })
}

fn text_of(node: Node<'_>) -> String {
    let mut text = String::new();
    for part in node.descendants() {
        match &part.data().value {
            NodeValue::Text(part) => text += part,
            NodeValue::Code(code) => text += &code.literal,
            _ => {}
        }
    }
    text
}

/// Moves the headings under the page's own, and gives the fragments by which they can be reached.
fn place_headings<'a>(arena: &'a Arena<'a>, nodes: &[Node<'a>], section: &str) -> HashSet<String> {
    let level =
        |node: &Node<'_>| if let NodeValue::Heading(heading) = &node.data().value { Some(heading.level) } else { None };
    let top = nodes.iter().filter_map(level).min().unwrap_or(1);
    let (mut ids, mut uses) = (HashSet::new(), HashMap::<String, usize>::new());
    for node in nodes.iter().filter(|node| level(node).is_some()) {
        if let NodeValue::Heading(heading) = &mut node.data_mut().value {
            heading.level = (heading.level - top + 3).min(6);
        }
        let slug = Anchorizer::new().anchorize(&text_of(node));
        let id = match *uses.entry(slug.clone()).and_modify(|count| *count += 1).or_default() {
            0 => slug,
            count => format!("{slug}-{count}"),
        };
        let anchor = format!("<span id=\"{section}-{}\"></span>", escape(&id));
        if ids.insert(id) {
            node.prepend(arena.alloc(NodeValue::Raw(anchor).into()));
        }
    }
    ids
}

/// Makes a link or image a link if it leads somewhere, and otherwise leaves only its text.
fn tame_link<'a>(arena: &'a Arena<'a>, node: Node<'a>, mut link: NodeLink, section: &str, ids: &HashSet<String>) {
    let heading = link.url.strip_prefix('#').map(str::to_lowercase).filter(|id| ids.contains(id));
    let is_nested = node.ancestors().skip(1).any(|outer| matches!(outer.data().value, NodeValue::Link(_)));
    if is_nested || !(heading.is_some() || is_live(&link.url)) {
        while let Some(child) = node.first_child() {
            node.insert_before(child);
        }
        return node.detach();
    }
    if text_of(node).trim().is_empty() {
        node.append(arena.alloc(NodeValue::Text(link.url.clone().into()).into()));
    }
    if let Some(id) = heading {
        link.url = format!("#{section}-{id}");
    }
    node.data_mut().value = NodeValue::Link(Box::new(link));
}

/// `html` without its comments and [`LAYOUT_TAGS`]. The result is text, and still has to be escaped.
fn without_layout(mut html: &str) -> String {
    let mut text = String::new();
    while let Some(start) = html.find('<') {
        text += &html[..start];
        html = &html[start + 1..];
        let name =
            html.strip_prefix('/').unwrap_or(html).split(['<', '>', '/', ' ', '\t', '\n']).next().unwrap_or_default();
        if html.starts_with("!--") {
            html = html.split_once("-->").map_or("", |(_, rest)| rest);
        } else if LAYOUT_TAGS.split(' ').any(|tag| tag.eq_ignore_ascii_case(name)) {
            text.extend(name.eq_ignore_ascii_case("br").then_some(' '));
            html = html.split_once('>').map_or("", |(_, rest)| rest);
        } else {
            text.push('<');
        }
    }
    (text + html).replace("&nbsp;", " ").replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_links_that_lead_somewhere_are_live() {
        for (text, html) in [
            ("[a](https://example.org)", r#"<a href="https://example.org">a</a>"#),
            ("[a](javascript:alert(1)) [b](docs/b.md) [c](//example.org) [d](#none)", "a b c d"),
            ("![a](https://example.org/a.png)", r#"<a href="https://example.org/a.png">a</a>"#),
            ("[![a](https://example.org/a.png)](mailto:a)", r#"<a href="mailto:a">a</a>"#),
            ("![a](data:image/png;base64,AA)", "a"),
        ] {
            assert_eq!(markdown(text, "readme"), format!("<p>{html}</p>\n"));
        }
    }

    #[test]
    fn markup_is_dropped_or_shown_as_text() {
        assert_eq!(markdown("<script>a()</script>", "readme").trim(), "<p>&lt;script&gt;a()&lt;/script&gt;</p>");
        assert_eq!(markdown("<p align=center><img src=x>Hi<!-- > --></p>", "readme").trim(), "<p>Hi</p>");
        assert_eq!(markdown("a <b onclick=x>Vec<T></b>", "readme").trim(), "<p>a Vec&lt;T&gt;</p>");
    }

    #[test]
    fn headings_go_under_the_pages_own_and_can_be_linked() {
        let html = markdown("# Use\n## Use\n[again](#use-1)", "readme");
        assert!(html.starts_with(r#"<h3><span id="readme-use"></span>Use</h3>"#), "{html}");
        assert!(html.contains(r#"<h4><span id="readme-use-1">"#) && html.contains(r##"href="#readme-use-1""##));
    }

    #[test]
    fn extreme_markdown_is_shown_plain() {
        let table = format!("{}\n{}\n{}\n", "|a".repeat(700), "|-".repeat(700), "b\n".repeat(700));
        let emphasis = format!("{0}a{0}", "*".repeat(100_000));
        let images = format!("{}a{}", "![".repeat(30_000), "](b)".repeat(30_000));
        for text in [">".repeat(200_000), table.repeat(50), emphasis, images] {
            assert!(markdown(&text, "readme").starts_with("<pre class=\"plain\">"), "{text:.20}");
        }
    }
}
