//! How long jobs tell of their progress, since a library never prints.

/// Hears what a job is doing. Its methods are called from many threads.
pub trait Observer: Send + Sync {
    /// A step starts, which has `total` items if that is known. The step before has ended.
    fn step(&self, _name: &str, _total: Option<usize>) {}

    /// One item of the step is done.
    fn advance(&self) {}

    /// Something that the user should know.
    fn note(&self, _message: &str) {}

    /// Something that the user should act on.
    fn warn(&self, _message: &str) {}
}

/// Hears nothing.
impl Observer for () {}
