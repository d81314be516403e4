//! Which file answers a request. `cap-std` resolves every path, so none leads out of the folder, or
//! out of the one that its pool links to.

use std::{
    io::{self, ErrorKind},
    path::{self, Path, PathBuf},
};

use cap_std::{ambient_authority, fs::Dir};
use jibyard_meta::RelativePath;
use jibyard_store::{LINKABLE_FOLDER, SCRATCH_FOLDER, content_type};
use percent_encoding::percent_decode_str;

use super::wire::Response;

/// The folder is opened for each request, so it can be deleted and published again under a running server.
pub(super) struct Files(PathBuf);

impl Files {
    pub(super) fn new(folder: &Path) -> io::Result<Self> {
        Dir::open_ambient_dir(folder, ambient_authority())?;
        path::absolute(folder).map(Self)
    }

    pub(super) fn respond(&self, target: &str) -> Response {
        let (spelled, query) = target.split_at(target.find('?').unwrap_or(target.len()));
        let Some(path) = spelled.strip_prefix('/') else { return Response::plain("400 Bad Request") };
        let names_folder = path.is_empty() || path.ends_with('/');
        let path = percent_decode_str(path).decode_utf8_lossy() + if names_folder { "index.html" } else { "" };
        match self.file("200 OK", &path) {
            Ok(response) => response,
            // The path has no empty component, so this cannot be `//host`.
            Err(error) if error.kind() == ErrorKind::IsADirectory && !names_folder => {
                self.twin(&path).unwrap_or_else(|| {
                    Response::plain("301 Moved Permanently").with("Location", format!("{spelled}/{query}"))
                })
            }
            // The system's refusal has a number, unlike that of `cap-std`.
            Err(error) if error.kind() == ErrorKind::PermissionDenied && error.raw_os_error().is_some() => {
                Response::plain("403 Forbidden")
            }
            Err(_) => self.file("404 Not Found", "404.html").unwrap_or_else(|_| Response::plain("404 Not Found")),
        }
    }

    /// The folder's index page, if clients know that by the folder's own address. Not all of them follow a redirect.
    fn twin(&self, folder: &str) -> Option<Response> {
        let page = format!("{folder}/index.html");
        let is_twin = jibyard_ecosystems::kind_of_path(&page).twin.as_deref() == Some(folder);
        is_twin.then(|| self.file("200 OK", &page).ok())?
    }

    fn file(&self, status: &'static str, path: &str) -> io::Result<Response> {
        let checked = RelativePath::new(path).map_err(io::Error::other)?;
        let (top, below) = match checked.as_str().split_once('/') {
            Some((LINKABLE_FOLDER, below)) if self.0.join(LINKABLE_FOLDER).is_symlink() => {
                (self.0.join(LINKABLE_FOLDER), below)
            }
            _ => (self.0.clone(), path),
        };
        let root = Dir::open_ambient_dir(top, ambient_authority())?;
        let real = root.canonicalize(below)?;
        if real.iter().next().is_some_and(|top| top.eq_ignore_ascii_case(SCRATCH_FOLDER)) {
            return Err(ErrorKind::NotFound.into());
        }
        // Opening a FIFO would wait for a writer.
        let file = match root.metadata(&real)? {
            metadata if metadata.is_file() => root.open(&real)?.into_std(),
            metadata if metadata.is_dir() => return Err(ErrorKind::IsADirectory.into()),
            _ => return Err(ErrorKind::NotFound.into()),
        };
        let length = file.metadata()?.len();
        Ok(Response { status, headers: vec![("Content-Type", content_type(path).into())], file: Some((file, length)) })
    }
}
