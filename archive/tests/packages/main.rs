//! Packs and reads small packages through the public interface.
#![cfg(test)]

mod damaged;
mod foreign;
mod hostile;
mod ignore_rules;
mod lenient;
mod packing;
mod private_keys;
mod releases;
mod support;
