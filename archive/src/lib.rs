//! Packs, reads and unpacks `.jib` files. It touches only the files and folders that it is given.

pub mod gzip;
