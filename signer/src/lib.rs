//! Keys, package signatures and trust metadata for Jibyard.
