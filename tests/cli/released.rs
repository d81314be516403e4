//! What a release offered, and must go on offering.
