//! `jib deps --reverse`: the packages with a relation that a given package can meet.

use std::collections::BTreeMap;

use jibyard_meta::{Dependency, Record, RelationKind};
use jibyard_resolver::{Follow, meets};

use super::Args;
use crate::{
    archives::supply::spec,
    failure::{Failure, Outcome},
    ui::{Out, labels::version_label},
};

pub(super) fn run(args: &Args) -> Outcome {
    let (records, follow) = args.plan.everything()?;
    let read = |text: &String| spec(text, |name| records.iter().any(|record| record.metadata.name() == name));
    let specs = args.specs.iter().map(read).collect::<Outcome<Vec<_>>>()?;
    let asked: Vec<_> = specs.iter().flat_map(|spec| spec.dependencies()).collect();
    let is_asked =
        |record: &&Record| asked.iter().any(|one| one.name == *record.metadata.name() && meets(&record.metadata, one));
    let subjects: Vec<_> = records.iter().filter(is_asked).collect();
    let points_at_subject = |needed: &Dependency| match subjects.as_slice() {
        [] => asked.iter().any(|one| one.name == needed.name && one.constraint.is_none()),
        subjects => subjects.iter().any(|subject| meets(&subject.metadata, needed)),
    };
    let kinds = [
        (RelationKind::Depends, Follow::None),
        (RelationKind::BuildDepends, Follow::None),
        (RelationKind::Recommends, Follow::Recommends),
        (RelationKind::Suggests, Follow::Suggests),
    ];
    let mut users = BTreeMap::<_, (&Record, Vec<String>)>::new();
    for (record, (kind, _)) in records
        .iter()
        .flat_map(|record| kinds.iter().filter(|(_, level)| *level <= follow).map(move |kind| (record, kind)))
    {
        for relation in record.metadata.relations(*kind).iter().filter(|one| one.dependencies().any(points_at_subject))
        {
            users
                .entry(record.metadata.identity())
                .or_insert((record, Vec::new()))
                .1
                .push(format!("{kind}: {}", record.metadata.shown_relation(relation)));
        }
    }
    if users.is_empty() {
        let names = args.specs.join("` or `");
        let unknown = if subjects.is_empty() { ", and there is no such package" } else { "" };
        return Err(Failure::no(format_args!("nothing depends on `{names}`{unknown}")));
    }
    let mut out = Out::new();
    if args.json {
        users.values().try_for_each(|(record, _)| out.json(record))?;
    } else {
        let row = |(record, how): &(&Record, Vec<String>)| {
            [record.metadata.shown_name().into_owned(), version_label(record), how.join("; ")]
        };
        out.table(["NAME", "VERSION", "RELATION"], &users.values().map(row).collect::<Vec<_>>())?;
    }
    out.finish()
}
