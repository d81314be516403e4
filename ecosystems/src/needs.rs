//! What a release may need, and when.

/// One thing that a release may need.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Need {
    /// The name that the client looks up: the real one, if the dependent gives it an alias.
    pub name: String,
    /// The versions that will do, in the ecosystem's notation. It is empty if any will.
    pub range: String,
    /// The extras or features that it asks of that package.
    pub extras: Vec<String>,
    /// What it is for.
    pub role: Role,
    /// When it applies, for people: a marker, a target, a feature, an alias. It is `None` if it always does.
    pub condition: Option<String>,
    /// Where the client looks.
    pub source: Source,
    /// All of it but the condition, for people, in the ecosystem's notation: `idna[all] >=2.5`, `ms@^2.1`.
    pub written: String,
}

/// What a need is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Role {
    /// To run. Where its condition holds, the client fails without it.
    #[default]
    Run,
    /// To build. Likewise.
    Build,
    /// To run the tests, which a client may do as it installs.
    Test,
    /// The client installs it if it can, and goes on if it cannot.
    Optional,
    /// The client installs it only on request.
    Suggested,
    /// The release cannot be used beside it.
    Conflict,
}

impl Role {
    /// Whether the client fails without such a need, where its condition holds.
    pub fn is_required(self) -> bool {
        matches!(self, Self::Run | Self::Build)
    }
}

/// Where a client looks for a need.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Source {
    /// In the registry that it is set up with.
    #[default]
    Registry,
    /// In the public registry, unless the archive's index sends it to the archive, which it does for a version that the
    /// archive holds or has held. So a need that no such version meets is never broken.
    PublicUnlessHeld,
    /// In the archive with this `base-url`, which may be ours.
    Archive(String),
    /// On the system, if that has it at a version that will do, and otherwise in the registry.
    SystemOrRegistry,
    /// At a Git address, a URL, a path or another registry, which is named here.
    Elsewhere(String),
}
