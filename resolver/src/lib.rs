//! Turns a request and what is installed into a plan, or into the reason why there is none.
//!
//! The crate does no I/O. It asks an [`Archive`] for names, many at a time and only as it comes to need them, and a
//! [`Host`] for the policy and the system.
//!
//! Terms: a *candidate* is a package that could be in a plan. An *atom* is one name with a constraint, and its
//! *options* are the candidates that meet it, the preferred first. A *need* is one item of a relation key: atoms
//! joined by "and" and "or". Two candidates *clash* if one conflicts with the other.
//!
//! A first walk takes the preferred option at every turn, and so reads little. If that ends in a clash, everything
//! that could matter is loaded and `resolvo` searches it.
//!
//! Conditional needs are left out at first. If the plan holds a package with conditions, they are evaluated and the
//! plan is made again, until it stays the same.
//!
//! All that is about our own relations. What the releases of other ecosystems need, by their own rules, is in `native`.

mod attempt;
mod check;
mod closure;
mod configuration;
mod configure;
mod constraints;
mod evaluation;
mod explain;
mod failure;
mod input;
mod lookup;
mod matching;
#[doc(hidden)]
pub mod native;
mod negotiation;
mod options;
mod plan;
mod prune;
mod reach;
mod resolve;
mod search;
mod selection;
mod settle;
mod sift;
mod spare;
mod survey;
mod system;
mod terms;
mod universe;
mod walk;

pub use check::{Broken, check, check_some};
pub use configuration::{Configuration, Settings};
pub use explain::Explanation;
pub use input::{AnyHost, Archive, Follow, Host, LookupError, Origin, Request, Standing};
pub use matching::{conflict, is_system_name, meets, replaces};
pub use plan::{Link, Plan, Step, Supplier};
pub use reach::with_dependencies;
pub use resolve::{ResolveError, resolve};
#[doc(hidden)]
pub use spare::{Spared, spare};
pub use system::OnSystem;
