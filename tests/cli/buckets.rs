//! Buckets that differ from Amazon's, and that misbehave.
