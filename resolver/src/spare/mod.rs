//! Which packages must stay in an archive for the sake of those that stay anyway.
//!
//! A record is known by its *place* among all the archive's records, which come in the catalog's order.

mod offers;
mod plans;

use std::sync::Arc;

use jibyard_meta::Record;

use self::{
    offers::Offers,
    plans::{OpenWorld, Plans},
};
use crate::{
    LookupError, Request,
    native::{self, Graph, MemberId},
};

/// A package that stays only because another needs it.
#[derive(Debug)]
pub struct Spared {
    /// Its place.
    pub place: usize,
    /// The place of a package that needs it.
    pub dependent: usize,
    /// Why it does, unless a plain relation says so.
    pub reason: Option<String>,
}

/// The records, and which of them stay so far.
struct Shelf<'a> {
    records: &'a [Arc<Record>],
    /// For each record, the member of the graph that it is, if it is a release.
    members: Vec<Option<MemberId>>,
    stays: &'a mut [bool],
    spared: Vec<Spared>,
    /// The places of all that stay, in the order in which that was decided.
    kept: Vec<usize>,
}

/// Marks in `stays` all that the records marked there could need, so that none that can be installed loses its plan.
/// `graph` holds those of `records` that are releases. Gives what this saves, one record for each version.
pub fn spare(records: &[Arc<Record>], graph: &Graph, stays: &mut [bool]) -> Result<Vec<Spared>, LookupError> {
    if !stays.contains(&false) {
        return Ok(Vec::new());
    }
    let kept = (0..records.len()).filter(|place| stays[*place]).collect();
    let members = records.iter().map(|record| graph.find(0, record)).collect();
    let mut shelf = Shelf { records, members, stays, spared: Vec::new(), kept };

    let offers = Offers::new(records);
    let request = Request::default();
    let host = OpenWorld(&offers);
    let mut plans = Plans::new(&request, &host);

    // What is spared has needs of its own. Each step works through the kept records that it has not seen yet, and a
    // dearer step waits until the cheaper ones have nothing left.
    let mut related = 0;
    let mut followed = 0;
    let mut planned = 0;
    while planned < shelf.kept.len() && shelf.stays.contains(&false) {
        if related < shelf.kept.len() {
            while let Some(&dependent) = shelf.kept.get(related) {
                offers.keep_best_matches(&mut shelf, dependent);
                related += 1;
            }
        } else if followed < shelf.kept.len() {
            let dependents = shelf.kept_since(&mut followed);
            shelf.keep_needs_of_releases(graph, &dependents)?;
        } else {
            let mut dependents = shelf.kept_since(&mut planned);
            dependents.retain(|place| offers.goes_by_relations(&shelf, *place));
            plans.keep(&mut shelf, &dependents)?;
        }
    }
    Ok(shelf.spared)
}

impl Shelf<'_> {
    /// Makes the record at `place` stay, with all other builds and files of its version.
    fn keep(&mut self, place: usize, dependent: usize, reason: Option<String>) {
        let known = self.kept.len();
        for build in builds_of(self.records, place) {
            if !std::mem::replace(&mut self.stays[build], true) {
                self.kept.push(build);
            }
        }
        if let Some(&place) = self.kept.get(known) {
            self.spared.push(Spared { place, dependent, reason });
        }
    }

    /// The kept records from `seen` on, which then counts them as seen.
    fn kept_since(&self, seen: &mut usize) -> Vec<usize> {
        let start = std::mem::replace(seen, self.kept.len());
        self.kept[start..].to_vec()
    }

    fn is_release(&self, place: usize) -> bool {
        self.members[place].is_some()
    }

    fn keep_needs_of_releases(&mut self, graph: &Graph, dependents: &[usize]) -> Result<(), LookupError> {
        let mut places = vec![0; graph.members().len()];
        for (place, member) in self.members.iter().enumerate() {
            if let Some(member) = member {
                places[*member] = place;
            }
        }

        let dependents: Vec<_> = dependents.iter().filter_map(|place| self.members[*place]).collect();
        let needed = native::needed_by(graph, &dependents, &|member| self.stays[places[member]])?;
        for one in needed {
            self.keep(places[one.member], places[one.dependent], Some(one.reason));
        }
        Ok(())
    }
}

/// The places of the records that differ from the one at `place` in their platform or file at most.
fn builds_of(records: &[Arc<Record>], place: usize) -> impl Iterator<Item = usize> {
    let wanted = &records[place].metadata;
    let is_build = move |other: &usize| {
        let other = &records[*other].metadata;
        other.name() == wanted.name() && other.version() == wanted.version() && other.authority() == wanted.authority()
    };
    (0..place).rev().take_while(is_build).chain((place..records.len()).take_while(is_build))
}
