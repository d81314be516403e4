//! Changes and verifies a Jibyard archive.
