//! The three manifest lists.

use jibyard_meta::{
    Digest,
    manifest::{self, Manifest},
};

use crate::{
    publish::{FOO, FOO_FILE, add, publish, with_foo},
    support::Sandbox,
};

fn list(sandbox: &Sandbox, name: &str) -> Vec<Manifest> {
    manifest::parse(&String::from_utf8(sandbox.read(format!("public/{name}.manifest"))).unwrap()).unwrap()
}

#[test]
fn the_hash_chain_holds_after_each_change() {
    let sandbox = with_foo();
    add(&sandbox, "a", "");
    for args in [&["src"][..], &["--title", "Ours"]] {
        publish(&sandbox, args).succeeds();
        let holds = |manifest: &Manifest, path: &str| {
            let sum = Digest::of(&sandbox.read(format!("public/{path}"))).to_string();
            assert_eq!(manifest.get("sha256sum"), Some(sum.as_str()), "{path}");
        };
        let packages = list(&sandbox, "packages");
        assert_eq!(packages.len(), 3);
        holds(&list(&sandbox, "signature")[0], "packages.manifest");
        holds(&packages[0], "repositories.manifest");
        packages[1..].iter().for_each(|package| holds(package, package.get("location").unwrap()));
    }
    assert_eq!(list(&sandbox, "repositories")[0].get("summary"), Some("Ours"));
}

#[test]
fn a_packages_text_cannot_pass_for_manifest_syntax() {
    let sandbox = Sandbox::new();
    let description = "First\n\\\n:\nname: forged\n# last\\";
    let keys = "sha256sum: forged\n'#odd key:': x\nDepends: [b, c > 2]";
    add(&sandbox, "a", &format!("Description: {}\n{keys}", serde_json::json!(description)));
    publish(&sandbox, &["src"]).succeeds();
    let [_, package] = &list(&sandbox, "packages")[..] else { panic!("not one package") };
    let values = |name: &str| -> Vec<_> {
        package.pairs.iter().filter(|pair| pair.name == name).map(|pair| pair.value.as_str()).collect()
    };
    assert_eq!([values("name"), values("summary"), values("description")], [["a"], ["First"], [description]]);
    assert_eq!(values("depends"), ["b", "c > 2"]);
    assert_eq!(values("sha256sum").len(), 1);
}

#[test]
#[ignore = "needs ssh-keygen, sha256sum and tar"]
fn ssh_keygen_accepts_the_signatures_of_the_list_and_of_a_pool_file() {
    let sandbox = Sandbox::new();
    sandbox.package("foo", FOO);
    sandbox.shell("ssh-keygen -q -t ed25519 -N '' -f key; echo \"me $(cat key.pub)\" > signers").succeeds();
    publish(&sandbox, &["foo", "--key", "key"]).succeeds();
    let script = format!(
        "sed -n '/BEGIN SSH/,/END SSH/p' public/signature.manifest > list.sig
         sha256sum public/packages.manifest | head -c 64 | ssh-keygen -Y verify -f signers -I me -n jib -s list.sig
         tar -xf public/pool/f/{FOO_FILE}
         sha256sum -c sha256sums
         ssh-keygen -Y verify -f signers -I me -n jib -s sha256sums.sig < sha256sums"
    );
    assert_eq!(sandbox.shell(&script).succeeds().stdout.matches("Good \"jib\" signature").count(), 2);
}
