use std::fs;

use crate::support::{Yard, assert_modes, assert_says};

#[test]
fn a_folder_is_used_in_place_and_pulled_as_a_copy() {
    let yard = Yard::new();
    yard.package("a", "a", "1.0");
    yard.add_modes("a");
    assert_eq!(yard.version("ROOT/a@1.0"), "1.0");
    assert_says(&yard.error("ROOT/a@2.0"), &["has version 1.0"]);
    yard.sh("mkdir a/.git empty");
    let sources = yard.run();
    let package = sources.resolve(&yard.at("ROOT/a")).unwrap();
    assert_eq!(sources.content(&package).unwrap(), yard.path("a"));
    for into in ["x/y", "empty", "a/inside"] {
        assert_modes(&yard.pull("ROOT/a", into));
    }
    assert_says(&sources.pull(&package, &yard.path("x")).unwrap_err().to_string(), &["already exists"]);
    assert_eq!(fs::read_dir(yard.path("x")).unwrap().count(), 1);
    assert_says(&yard.error("ROOT/b"), &["no such file"]);
}

#[test]
fn a_folder_of_packages_gives_each() {
    let yard = Yard::new();
    yard.package("all/a", "a", "1.0");
    yard.package("b", "b", "2.0");
    yard.run().push(&yard.path("b"), &yard.at("ROOT/all")).unwrap();
    assert_eq!(yard.run().query(&yard.at("ROOT/all")).unwrap().len(), 2);
    assert_says(&yard.error("ROOT/all"), &["names 2 packages", "all/b-2.0"]);
    assert_eq!((yard.version("ROOT/all@2.0"), yard.version("ROOT/all#a")), ("2.0".into(), "1.0".into()));
    assert_says(&yard.error("ROOT/all#c"), &["no folder `c`"]);
    assert!(yard.run().push(&yard.path("b"), &yard.at("ROOT/all")).is_err());
}

#[test]
fn a_relative_location_starts_from_the_package() {
    let yard = Yard::new();
    yard.package("all/a", "a", "1.0");
    let sources = yard.run();
    for base in ["ROOT/all/a", "ROOT/all#a"] {
        let base = sources.resolve(&yard.at(base)).unwrap();
        assert_eq!(sources.relative(&base, &yard.at("../../b?v=1#x")).unwrap(), yard.at("ROOT/b?v=1#x"));
    }
}
