"""Fetch an archive's catalog.json with python-tuf, and print what was verified as JSON.

Usage: tuf_client.py URL FIRST_ROOT STATE_FOLDER

Run it again with the same folder to follow new generations and key rotations.
"""

import json
import sys
from pathlib import Path

from tuf.api.exceptions import DownloadError, RepositoryError
from tuf.ngclient.updater import Updater


def fetch_catalog(url: str, first_root: Path, state: Path) -> dict[str, object]:
    """Update the metadata in `state`, then download the catalog that it names."""
    state.mkdir(parents=True, exist_ok=True)
    updater = Updater(
        metadata_dir=str(state),
        metadata_base_url=f"{url}/trust/",
        target_base_url=f"{url}/catalog/",
        bootstrap=first_root.read_bytes(),
    )
    target = updater.get_targetinfo("catalog.json")
    if target is None:
        sys.exit("the archive lists no catalog.json")
    updater.download_target(target, str(state / "catalog.json"))
    found: dict[str, object] = {"sha256": target.hashes["sha256"]}
    for role in ("root", "timestamp"):
        found[role] = json.loads((state / f"{role}.json").read_bytes())["signed"]["version"]
    return found


def main() -> None:
    """Exit with 1 and the name of python-tuf's error if it refuses the archive."""
    url, first_root, state = sys.argv[1:]
    try:
        print(json.dumps(fetch_catalog(url.rstrip("/"), Path(first_root), Path(state))))
    except (DownloadError, RepositoryError) as error:
        sys.exit(f"{type(error).__name__}: {error}")


if __name__ == "__main__":
    main()
