//! Locations and sources, against real repositories and a server on loopback.

#![cfg(test)]

mod archives;
mod folders;
mod git;
mod hg_and_svn;
mod locations;
mod support;
