//! Raku distributions, as their `META6.json` describes them. They have no releases here: each becomes a `.jib` file.

use serde_json::Value;

use super::{
    Draft, Ecosystem, Files, Outside, Reader,
    cpan::{
        self,
        document::{self, text, texts},
        one_or_list, set_authority,
    },
};
use crate::{Constraint, Dependency, Digest, MetaError, Metadata, Relation, RelationKind, Version, parse::quote};

pub(super) struct Raku;

impl Reader for Raku {
    fn prefix(&self) -> &'static str {
        "p6"
    }

    fn manifests(&self) -> &'static [&'static str] {
        &["META6.json"]
    }

    fn read_manifest(&self, files: &dyn Files, manifest: &str) -> Result<Draft, MetaError> {
        let document = document::load(files, manifest)?;
        let stated = |key: &str| text(&document[key]).ok_or_else(|| format!("it states no `{key}`"));
        let version = match stated("version") {
            _ if document["version"].is_f64() => Err("its `version` needs quotes, or 1.10 would be 1.1".to_owned()),
            Ok(any) if any.contains('*') => Err(format!("its `version` is {}, which names no version", quote(&any))),
            version => version,
        };
        let mut draft = Draft::new(manifest, stated("name"), version);
        let mut modules: Vec<_> =
            document["provides"].as_object().into_iter().flat_map(|it| it.keys().cloned()).collect();
        modules.sort();
        let own = draft.name.as_ref().ok().and_then(|name| Ecosystem(&Self).name(name).ok());
        let names = modules.iter().filter_map(|module| Ecosystem(&Self).name(module).ok());
        let provides = names.filter(|name| Some(name) != own.as_ref()).map(|name| format!("{name} == $")).collect();
        let addresses = [&document["source-url"], &document["support"]["source"]];
        let fields = [
            ("Description", text(&document["description"]).into()),
            ("License", one_or_list(texts(&document["license"]))),
            ("Url", addresses.into_iter().find_map(text).into()),
            ("Tags", texts(&document["tags"]).into()),
            ("Credits", one_or_list([texts(&document["authors"]), texts(&document["author"])].concat())),
            ("Raku-Api", text(&document["api"]).into()),
            ("Contains", modules.into()),
            ("Provides", provides),
        ];
        draft.fields.extend(fields.map(|(key, value): (_, Value)| (key.to_owned(), value)));
        set_authority(&mut draft, "auth", text(&document["auth"]));
        add_relations(&document, &mut draft).map_err(|cause| files.error(manifest, None, cause))?;
        Ok(draft)
    }

    fn extensions(&self) -> &'static [&'static str] {
        &[]
    }

    fn read_release(&self, _: &dyn Files, _: &Outside<'_>) -> Result<Option<Draft>, MetaError> {
        Ok(None)
    }

    fn module(&self, upstream: &str) -> Result<String, String> {
        cpan::dashed(upstream)
    }

    /// In Raku a word sorts below a number, so what starts with the first word is a pre-release.
    fn version(&self, upstream: &str) -> Result<Version, String> {
        let is_digit = |c: char| c.is_ascii_digit();
        let bare = upstream.strip_prefix('v').filter(|rest| rest.starts_with(is_digit)).unwrap_or(upstream);
        let runs = bare.as_bytes().chunk_by(|a, b| {
            (a.is_ascii_digit() && b.is_ascii_digit()) || (a.is_ascii_alphabetic() && b.is_ascii_alphabetic())
        });
        let parts: Vec<_> = runs.map(String::from_utf8_lossy).filter(|run| !".-_+".contains(&**run)).collect();
        let (numbers, words) = parts.split_at(parts.iter().take_while(|part| part.starts_with(is_digit)).count());
        let ours = match words {
            [] => numbers.join("."),
            _ => format!("{:0>1}-{}", numbers.join("."), words.join(".")),
        };
        ours.parse().map_err(|_| format!("{} is not a Raku version, such as `1.2.3`", quote(upstream)))
    }

    fn location(&self, metadata: &Metadata, _: &Digest) -> String {
        metadata.pool_path().to_string()
    }

    fn install_command(&self, metadata: &Metadata, address: &str) -> Vec<String> {
        ["jib", "install", metadata.name().as_str(), "--repo", address].map(str::to_owned).into()
    }
}

fn add_relations(document: &Value, draft: &mut Draft) -> Result<(), String> {
    use RelationKind::{BuildDepends, Conflicts, Depends, Recommends};
    let depends = &document["depends"];
    let phased = |phase: &str, relationship: &str| match &depends[phase] {
        list @ Value::Array(_) if relationship == "requires" => list,
        phase => &phase[relationship],
    };
    let building = [&document["build-depends"], &document["test-depends"]];
    let sources = [
        (Depends, vec![if depends.is_object() { phased("runtime", "requires") } else { depends }]),
        (BuildDepends, [building, [phased("build", "requires"), phased("test", "requires")]].concat()),
        (Recommends, vec![phased("runtime", "recommends"), &document["recommends"]]),
        (Conflicts, vec![&document["conflicts"]]),
    ];
    let mut unchecked = Vec::new();
    for (kind, lists) in sources {
        let (mut items, mut seen) = (Vec::new(), std::collections::HashSet::new());
        let lists = lists.into_iter().map(|list| list.get("requires").unwrap_or(list));
        for item in lists.flat_map(|list| list.as_array().map_or(std::slice::from_ref(list), Vec::as_slice)) {
            let mut needs = Needs { draft, kind, unchecked: &mut unchecked };
            let relation = needs.relation(item).map_err(|cause| format!("a dependency cannot be read: {cause}"))?;
            items.extend(relation.map(|relation| relation.to_string()).filter(|item| seen.insert(item.clone())));
        }
        draft.fields.insert(kind.key().into(), items.into());
    }
    unchecked.sort();
    unchecked.dedup();
    draft.fields.extend((!unchecked.is_empty()).then(|| ("Raku-Requires".to_owned(), unchecked.into())));
    Ok(())
}

/// Reads the dependencies of one kind.
struct Needs<'a> {
    draft: &'a mut Draft,
    kind: RelationKind,
    /// The dependencies, as written, that ask for more than their relations say.
    unchecked: &'a mut Vec<String>,
}

impl Needs<'_> {
    /// `None` if nothing is needed.
    fn relation(&mut self, item: &Value) -> Result<Option<Relation>, String> {
        let item = self.settled(item);
        match item.get("any").unwrap_or(item) {
            Value::Null => Ok(None),
            Value::Array(choices) => {
                let choices: Vec<_> = choices.iter().map(|choice| self.relation(choice)).collect::<Result<_, _>>()?;
                Ok(choices.into_iter().collect::<Option<Vec<_>>>().filter(|all| !all.is_empty()).map(Relation::any))
            }
            Value::String(written) => self.dependency(written.trim()),
            Value::Object(keys) if keys.contains_key("name") => {
                let Some(mut written) = text(self.settled(&item["name"])) else { return Ok(None) };
                for key in ["ver", "version", "auth", "api", "from"] {
                    written.extend(text(self.settled(&item[key])).map(|value| format!(":{key}<{value}>")));
                }
                self.dependency(&written)
            }
            other => Err(format!("{} is neither a name, a list nor a mapping with `name`", quote(&other.to_string()))),
        }
    }

    /// The default of a choice such as `by-distro.name`, which only the machine that installs can make.
    fn settled<'v>(&mut self, value: &'v Value) -> &'v Value {
        let choice = value.as_object().and_then(|keys| keys.iter().find(|(key, _)| key.starts_with("by-")));
        let Some((key, cases)) = choice else { return value };
        match cases.get("") {
            Some(_) => {
                self.draft.warnings.push(format!("a dependency varies {}; its default is taken", quote(key)));
            }
            None => self.draft.dynamic.push(self.kind.key()),
        }
        self.settled(&cases[""])
    }

    fn dependency(&mut self, written: &str) -> Result<Option<Relation>, String> {
        let (module, adverbs) = split_adverbs(written).ok_or_else(|| format!("{} is malformed", quote(written)))?;
        if module.is_empty() {
            return Ok(None);
        }
        let adverb = |keys: &[&str]| adverbs.iter().find(|(key, _)| keys.contains(key)).map(|(_, value)| *value);
        let wanted = adverb(&["ver", "version"]).filter(|wanted| !matches!(*wanted, "*" | "" | "0+"));
        let on_system = |prefix: &str| format!("{prefix}-{module}").parse().map_err(|cause| format!("{cause}"));
        let (name, constraint) = match adverb(&["from"]).map(str::to_ascii_lowercase).as_deref() {
            Some("bin") => (on_system("bin")?, None),
            Some("native") => (on_system("c_lib")?, None),
            Some("perl5") => {
                let least = wanted.and_then(|wanted| cpan::version::of_module(wanted.trim_end_matches('+')).ok());
                (cpan::package_name(module)?, least.and_then(|least| format!(">= {least}").parse().ok()))
            }
            None | Some("raku" | "perl6") => (Ecosystem(&Raku).name(module)?, wanted.and_then(constraint)),
            Some(_) => {
                self.draft.warnings.push(format!("{} is left out: its `:from` is unknown", quote(written)));
                return Ok(None);
            }
        };
        if adverb(&["auth", "api"]).is_some() || (wanted.is_some() && constraint.is_none()) {
            self.unchecked.push(written.to_owned());
        }
        Ok(Some(Dependency::new(name, constraint).into()))
    }
}

/// Splits `Foo::Bar:ver<1.2+>:auth('zef:me')` into the name, and each adverb's key and value.
fn split_adverbs(written: &str) -> Option<(&str, Vec<(&str, &str)>)> {
    let Some(bracket) = written.find(['<', '(']) else { return Some((written, Vec::new())) };
    let (name, mut rest) = written.split_at(written[..bracket].rfind(':')?);
    let mut adverbs = Vec::new();
    while !rest.is_empty() {
        let adverb = rest.trim_start().strip_prefix(':')?;
        let (key, bracketed) = adverb.split_at(adverb.find(['<', '('])?);
        let (value, after) = bracketed[1..].split_once(if bracketed.starts_with('<') { '>' } else { ')' })?;
        adverbs.push((key, value.trim_matches([' ', '\'', '"'])));
        rest = after;
    }
    Some((name.trim_end(), adverbs))
}

/// What `1.2+`, `1.2-`, `1.2.*`, `1 .. 2` or `1.2` matches. `None` for any other form.
fn constraint(wanted: &str) -> Option<Constraint> {
    let version = |text: &str| Raku.version(text.trim()).ok();
    let text =
        if let Some(least) = wanted.strip_suffix('+').or_else(|| wanted.strip_suffix('*')?.trim().strip_suffix("..")) {
            format!(">= {}", version(least.trim_end_matches(".*"))?)
        } else if let Some(most) = wanted.strip_suffix('-') {
            format!("<= {}", version(most)?)
        } else if let Some((least, most)) = wanted.split_once("..") {
            format!("[{} {}]", version(least)?, version(most)?)
        } else if wanted.ends_with(".*") {
            let stem = version(wanted.trim_end_matches(".*"))?.to_string();
            let (head, last) = stem.split_at(stem.rfind('.').map_or(0, |dot| dot + 1));
            format!("[{stem} {head}{}-)", last.parse::<u64>().ok()? + 1)
        } else {
            format!("== {}", version(wanted)?)
        };
    text.parse().ok()
}
