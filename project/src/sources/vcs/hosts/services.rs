//! How the APIs of the hosting services differ. In a path, `{}` stands for an owner or for `OWNER/REPOSITORY`.

/// Fields are named by JSON pointers.
pub(in crate::sources) struct Service {
    pub(super) name: &'static str,
    pub(super) api: &'static str,
    pub(super) api_variables: &'static [&'static str],
    pub(super) token_variables: &'static [&'static str],
    /// The first of these that exists lists an owner's repositories.
    pub(super) listings: &'static [&'static str],
    /// Where a page has its items.
    pub(super) items: &'static str,
    pub(super) repository: &'static str,
    pub(super) default_branch: &'static str,
    /// A field of a repository that every push changes.
    pub(super) pushed: &'static str,
    pub(super) tags: &'static str,
    pub(super) tag_commit: &'static str,
    /// Paths that a branch or short commit completes, each with the field for the commit.
    pub(super) commits: &'static [(&'static str, &'static str)],
    /// The same for what must be a branch.
    pub(super) branch: (&'static str, &'static str),
    pub(super) clone_address: &'static str,
    /// `{commit}` stands for the commit.
    pub(super) tarball: &'static str,
    /// The site that has the tarballs, if the usual API does not.
    pub(super) site: Option<&'static str>,
}

/// A type for each service.
pub(in crate::sources) trait Host: Sync {
    const SERVICE: Service;
}

pub(in crate::sources) struct GitHub;

impl Host for GitHub {
    const SERVICE: Service = Service {
        name: "github",
        api: "https://api.github.com",
        api_variables: &["JIB_GITHUB_API", "GITHUB_API_URL"],
        token_variables: &["JIB_GITHUB_TOKEN", "GITHUB_TOKEN"],
        // Only the first has an organisation's private repositories.
        listings: &["/orgs/{}/repos?per_page=100", "/users/{}/repos?per_page=100"],
        items: "",
        repository: "/repos/{}",
        default_branch: "/default_branch",
        pushed: "/pushed_at",
        tags: "/repos/{}/tags?per_page=100",
        tag_commit: "/commit/sha",
        commits: &[("/repos/{}/commits/", "/sha")],
        branch: ("/repos/{}/branches/", "/commit/sha"),
        clone_address: "/clone_url",
        tarball: "/repos/{}/tarball/{commit}",
        site: None,
    };
}

pub(in crate::sources) struct Bitbucket;

impl Host for Bitbucket {
    const SERVICE: Service = Service {
        name: "bitbucket",
        api: "https://api.bitbucket.org/2.0",
        api_variables: &["JIB_BITBUCKET_API"],
        token_variables: &["JIB_BITBUCKET_TOKEN", "BITBUCKET_TOKEN"],
        listings: &["/repositories/{}?pagelen=100"],
        items: "/values",
        repository: "/repositories/{}",
        default_branch: "/mainbranch/name",
        pushed: "/updated_on",
        tags: "/repositories/{}/refs/tags?pagelen=100",
        tag_commit: "/target/hash",
        commits: &[("/repositories/{}/refs/branches/", "/target/hash"), ("/repositories/{}/commit/", "/hash")],
        branch: ("/repositories/{}/refs/branches/", "/target/hash"),
        clone_address: "/links/html/href",
        tarball: "/{}/get/{commit}.tar.gz",
        site: Some("https://bitbucket.org"),
    };
}
