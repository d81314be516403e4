//! The forms of a `.jib` file, beside the signed `gzip.jib` and `zstd.jib` that the tests of packing open.

use super::{jib, text, thawed};
use crate::support::Run;

#[test]
fn an_unsigned_package_and_one_from_stock_tar_open_and_publish() {
    let sandbox = thawed();
    for (file, code) in [("unsigned", "plain 1\n"), ("stock-tar", "stock 1\n")] {
        jib(&sandbox, &format!("unpack packages/{file}.jib {file}")).succeeds();
        assert_eq!(text(&sandbox, &format!("{file}/code")), code);
    }
    jib(&sandbox, "publish packages/unsigned.jib packages/stock-tar.jib --repo archive-used").succeeds();
    assert_eq!(sandbox.read("archive-used/pool/s/stock-1-local.jib"), sandbox.read("packages/stock-tar.jib"));
}

#[test]
fn a_binary_package_installs_on_its_platform() {
    let sandbox = thawed();
    let mut install = sandbox.jib_command(&["install", "packages/binary.jib", "--prefix", "p", "--offline"]);
    Run::of(install.env("JIB_PLATFORM", "sample-machine")).succeeds();
    assert_eq!(text(&sandbox, "p/packages/built-1-local.sample-machine/code"), "built\n");
}
