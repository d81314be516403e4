//! The plain facts about an ecosystem.

/// What other crates need to know of an ecosystem, as data. Start from [`Profile::PLAIN`].
pub struct Profile {
    /// The `Prefix` of its packages.
    pub prefix: &'static str,
    /// What people call it: `Python`.
    pub title: &'static str,
    /// Its usual client: `pip`. It is empty if that cannot read an archive.
    pub client: &'static str,
    /// The command that makes a release: `python -m build`.
    pub packer: &'static str,
    /// Where its client looks unless it is told otherwise: `PyPI`.
    pub public_registry: &'static str,
    /// The files that can describe a source folder, the best first.
    pub manifests: &'static [&'static str],
    /// The usual endings of its releases' file names, in lower case. They only hint: a file is known by its content.
    pub endings: &'static [&'static str],
    /// Patterns, as in `.gitignore`, for what its tools leave in a source folder and no package should hold.
    pub litter: &'static [&'static str],
    /// The names of folders that its tools fill with other people's packages or on the way to a release, so that a search
    /// for packages passes over them. A name may start with `*`, and `*/FILE` is any folder that holds that file.
    pub tool_folders: &'static [&'static str],
    /// A character that only its names start with, so that people may leave out the prefix.
    pub sigil: Option<char>,
    /// Whether its client finds a package under any spelling of its name. If not, the first spelling stands.
    pub normalizes_names: bool,
    /// Whether one version may have several releases.
    pub has_several_files: bool,
    /// Whether its index holds absolute addresses, and so works only in an archive that knows its own.
    pub needs_base_url: bool,
    /// The keys of a record that its [`Release`](crate::Release) gets as `fields`.
    pub fields: &'static [&'static str],
    /// Whether its details are as large as a README. They are then kept with those, and only
    /// [`Index::release_files`](crate::Index::release_files) gets them.
    pub has_bulky_details: bool,
    /// The folder that holds its releases, unless they are in the usual place: `pool/npm`.
    pub pool_folder: Option<&'static str>,
    /// A folder of its index in which two paths may differ in letter case alone, with a final `/`.
    pub case_sensitive_folder: Option<&'static str>,
}

impl Profile {
    /// An ecosystem with nothing special about it.
    pub const PLAIN: Self = Self {
        prefix: "",
        title: "",
        client: "",
        packer: "",
        public_registry: "",
        manifests: &[],
        endings: &[],
        litter: &[],
        tool_folders: &[],
        sigil: None,
        normalizes_names: false,
        has_several_files: false,
        needs_base_url: false,
        fields: &[],
        has_bulky_details: false,
        pool_folder: None,
        case_sensitive_folder: None,
    };
}
