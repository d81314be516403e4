//! Our Perl support against the real Perl, cpanm and CPAN.pm.

use std::fmt::Write;

use jibyard_ecosystems::{Details, Need, Release};
use jibyard_meta::native::Ecosystem;
use serde_json::json;

use crate::{
    perl::distribution,
    support::{Run, Sandbox, server::Server},
};

fn random_version(random: &mut fastrand::Rng) -> String {
    let digits = |random: &mut fastrand::Rng, most| -> String {
        (0..random.usize(1..=most)).map(|_| random.choice(['0', '0', '1', '9']).unwrap()).collect()
    };
    let (start, parts, width) =
        random.choice([("", 0, 1), ("", 1, 8), ("", 1, 3), ("", 2, 3), ("v", 1, 3), ("v", 3, 4)]).unwrap();
    let mut version = format!("{start}{}", random.u8(..2));
    (0..parts).for_each(|_| write!(version, ".{}", digits(random, width)).unwrap());
    if parts > 0 && random.u8(..4) == 0 { format!("{version}_{}", digits(random, 2)) } else { version }
}

#[test]
#[ignore = "needs perl"]
fn versions_keep_the_order_that_perl_gives_them() {
    let (sandbox, mut random) = (Sandbox::new(), fastrand::Rng::with_seed(1));
    let texts: Vec<_> = (0..400).map(|_| random_version(&mut random)).collect();
    let script = "@v = map { version->parse($_) } @ARGV; for $x (@v) { print $x <=> $_, qq(\n) for @v }";
    let answers = Run::of(sandbox.command("perl").args(["-Mversion", "-e", script]).args(&texts)).succeeds().stdout;
    let mut answers = answers.lines().map(|line| line.parse::<i8>().unwrap().cmp(&0));
    let perl = Ecosystem::of_prefix("p5").unwrap();
    let versions: Vec<_> = texts.iter().map(|text| (text, perl.version(text).unwrap())).collect();
    for (a, ours_a) in &versions {
        for (b, ours_b) in &versions {
            // Of two that Perl holds equal, a trial comes first.
            let expected = answers.next().unwrap().then(b.contains('_').cmp(&a.contains('_')));
            assert_eq!(ours_a.cmp(ours_b), expected, "{a} and {b}");
            assert_eq!(perl.own_rules().unwrap().compare(a, b), expected, "{a} and {b}");
        }
    }
}

fn random_range(random: &mut fastrand::Rng) -> String {
    let mut terms = Vec::new();
    for _ in 0..random.usize(1..=3) {
        let operator = random.choice(["", ">= ", "> ", "<= ", "< ", "== ", "!= "]).unwrap();
        terms.push(format!("{operator}{}", random_version(random)));
    }
    terms.join(", ")
}

#[test]
#[ignore = "needs perl"]
fn ranges_admit_what_cpan_meta_requirements_accepts() {
    // Perl refuses a range that nothing can meet.
    let script = r#"@versions = split ' ', shift;
        for $range (@ARGV) {
            $asked = eval { CPAN::Meta::Requirements->from_string_hash({M => $range}) };
            print $asked && $asked->accepts_module(M => $_ eq 'undef' ? undef : $_) ? 1 : 0 for @versions;
        }"#;
    let mut random = fastrand::Rng::with_seed(2);
    let versions: Vec<_> = (0..100).map(|_| random_version(&mut random)).chain(["undef".to_owned()]).collect();
    let ranges: Vec<_> = (0..300).map(|_| random_range(&mut random)).collect();

    let sandbox = Sandbox::new();
    let mut command = sandbox.command("perl");
    command.args(["-MCPAN::Meta::Requirements", "-e", script, &versions.join(" ")]).args(&ranges);
    let answers = Run::of(&mut command).succeeds().stdout;
    assert!(answers.contains('0') && answers.contains('1'));

    let perl = jibyard_ecosystems::of_prefix("p5").unwrap();
    let mut answers = answers.chars();
    for range in &ranges {
        let need = Need { name: "M".into(), range: range.clone(), ..Need::default() };
        for version in &versions {
            let written = (version != "undef").then_some(version);
            let details = Details::from_stored(json!({"modules": {"M": written}}));
            let is_admitted = perl.admits(&need, &Release { details, ..Release::default() });
            assert_eq!(is_admitted, answers.next().unwrap() == '1', "{version} in {range}");
        }
    }
}

#[test]
#[ignore = "needs cpanm, make and bzip2"]
fn cpanm_installs_an_old_release_in_bzip2_whose_module_is_generated() {
    let sandbox = Sandbox::new();
    write_distributions(&sandbox);
    let script = "use ExtUtils::MakeMaker;
        WriteMakefile(NAME => 'Old::Keys', VERSION => '1.2b', PREREQ_PM => {'Words::Hello' => 1.05},
            PL_FILES => {'Keys_pm.PL' => 'Keys.pm'}, PM => {'Keys.pm' => '$(INST_LIBDIR)/Keys.pm'});";
    let generator = "open my $out, '>', 'Keys.pm' or die; print $out <DATA>;\n__DATA__\n\
                     package Old::Keys;\nuse Words::Hello;\nsub run { print Words::Hello::text() }\n1;\n";
    sandbox.write("Old-Keys-1.2b/Makefile.PL", script);
    sandbox.write("Old-Keys-1.2b/Keys_pm.PL", generator);
    sandbox.shell("COPYFILE_DISABLE=1 tar cjf download.tar.gz Old-Keys-1.2b").succeeds();
    sandbox.jib(&["publish", "download.tar.gz", "Words-1.9.tar.gz", "--repo", "repo"]).succeeds();
    assert!(sandbox.path("repo/cpan/authors/id/L/LO/LOCAL/Old-Keys-1.2b.tar.bz2").exists());

    let server = Server::start(sandbox.path("repo"));
    let mut cpanm = sandbox.command("cpanm");
    cpanm.env("PERL_CPANM_HOME", sandbox.path("cpanm")).args(["--notest", "-L", "site", "--mirror-only"]);
    Run::of(cpanm.args(["--mirror", &(server.url() + "/cpan"), "Old::Keys"])).succeeds();
    assert_eq!(sandbox.shell("perl -Isite/lib/perl5 -MOld::Keys -e 'Old::Keys::run()'").succeeds().stdout, "hello 1.9");
}

/// `Greeter` needs `Words::Hello`, which two stable releases and a trial of `Words` have.
fn write_distributions(sandbox: &Sandbox) {
    let makefile = |name: &str, version: &str, needs: &str| {
        format!(
            "use ExtUtils::MakeMaker; WriteMakefile(NAME => '{name}', VERSION => '{version}', PREREQ_PM => {{{needs}}});"
        )
    };
    let configure = json!({"requires": {"ExtUtils::MakeMaker": "6.30"}});
    for version in ["1.10", "1.9", "2.0_01"] {
        let code =
            format!("package Words::Hello;\nour $VERSION = '{version}';\nsub text {{ 'hello {version}' }}\n1;\n");
        let files = [("lib/Words/Hello.pm", &*code), ("Makefile.PL", &makefile("Words", version, ""))];
        distribution(sandbox, ("Words", version), json!({"prereqs": {"configure": configure}}), &files);
    }
    let requires = json!({"Words::Hello": "1.05", "perl": "5.008001", "strict": 0, "List::Util": "1.33"});
    let code =
        "package Greeter;\nour $VERSION = '0.01';\nuse Words::Hello;\nsub run { print Words::Hello::text() }\n1;\n";
    let files = [("lib/Greeter.pm", code), ("Makefile.PL", &makefile("Greeter", "0.01", "'Words::Hello' => '1.05'"))];
    let more = json!({"prereqs": {"configure": configure, "runtime": {"requires": requires}}});
    distribution(sandbox, ("Greeter", "0.01"), more, &files);
}

#[test]
#[ignore = "needs cpanm and make"]
fn cpanm_installs_a_distribution_with_its_dependency_and_honours_a_yank() {
    let sandbox = Sandbox::new();
    write_distributions(&sandbox);
    let files = ["Greeter-0.01", "Words-1.10", "Words-1.9", "Words-2.0_01"].map(|name| format!("{name}.tar.gz"));
    Run::of(sandbox.jib_command(&["publish", "--repo", "repo", "--authority", "team+a.b"]).args(files)).succeeds();
    let server = Server::start(sandbox.path("repo"));
    let address = server.url().trim_end_matches('/').to_owned();
    let greeting = |home: &str, command: &[String]| {
        let mut cpanm = sandbox.command(&command[0]);
        cpanm.env("PERL_CPANM_HOME", sandbox.path(format!("{home}/cpanm"))).args(["--notest", "-L", home]);
        Run::of(cpanm.args(&command[1..])).succeeds();
        sandbox.shell(&format!("perl -I{home}/lib/perl5 -MGreeter -e 'Greeter::run()'")).succeeds().stdout
    };
    let by_module = ["cpanm", "--mirror", &format!("{address}/cpan"), "--mirror-only", "Greeter"].map(str::to_owned);
    assert_eq!(greeting("first", &by_module), "hello 1.9");

    sandbox.jib(&["yank", "p5-Words == 1.900.0", "--repo", "repo"]).succeeds();
    let shown = sandbox.jib(&["search", "name=Greeter", "--repo", "repo", "--json"]).succeeds().stdout;
    let metadata = jibyard_meta::Record::from_line(shown.trim()).unwrap().metadata;
    let as_the_site_says = Ecosystem::of_prefix("p5").unwrap().install_command(&metadata, &address);
    assert_eq!(greeting("second", &as_the_site_says), "hello 1.10");
}

#[test]
#[ignore = "needs perl and make"]
fn cpan_pm_installs_a_distribution_with_its_dependency_and_checks_its_hash() {
    let sandbox = Sandbox::new();
    write_distributions(&sandbox);
    sandbox.jib(&["publish", "Greeter-0.01.tar.gz", "Words-1.9.tar.gz", "--repo", "repo"]).succeeds();
    let server = Server::start(sandbox.path("repo"));
    let install = |home: &str| {
        // With every setting given, CPAN.pm neither asks for one nor looks for a mirror of its own.
        let script = r#"my ($home, $url) = @ARGV;
            $CPAN::Config = {(map { $_ => '' } keys %CPAN::HandleConfig::keys),
                cpan_home => $home, build_dir => "$home/build", keep_source_where => "$home/sources",
                urllist => [$url], pushy_https => 0, connect_to_internet_ok => 0, dontload_list => [],
                make => 'make', makepl_arg => "INSTALL_BASE=$home", prerequisites_policy => 'follow',
                build_cache => 10, index_expire => 1, scan_cache => 'never', inactivity_timeout => 0};
            CPAN::Shell->notest(install => 'Greeter')"#;
        sandbox.write(format!("{home}/CPAN/MyConfig.pm"), "1;");
        let (home, mut perl) = (sandbox.path(home), sandbox.command("perl"));
        perl.env("PERL5LIB", home.join("lib/perl5")).arg("-I").arg(&home).args(["-MCPAN", "-e", script]);
        let run = Run::of(perl.arg(&home).arg(server.url() + "/cpan/"));
        run.stdout + &run.stderr
    };
    let log = install("first");
    assert!(log.matches("Checksum for").count() == 2 && !log.contains("Warning: Your"), "{log}");
    assert_eq!(sandbox.shell("perl -Ifirst/lib/perl5 -MGreeter -e 'Greeter::run()'").succeeds().stdout, "hello 1.9");

    sandbox.write("repo/cpan/authors/id/L/LO/LOCAL/Greeter-0.01.tar.gz", sandbox.read("Words-1.9.tar.gz"));
    let log = install("second");
    assert!(log.contains("Checksum mismatch"), "{log}");
}

#[test]
#[ignore = "needs perl"]
fn jib_installs_a_source_folder_whose_core_prerequisites_perl_has() {
    let sandbox = Sandbox::new();
    write_distributions(&sandbox);
    distribution(&sandbox, ("Future", "1"), json!({"prereqs": {"runtime": {"requires": {"List::Util": "99"}}}}), &[]);
    distribution(&sandbox, ("JSON-PP", "99"), json!({}), &[]);
    let folders = ["Greeter-0.01", "Words-1.10", "Words-1.9", "Words-2.0_01", "Future-1", "JSON-PP-99"];
    Run::of(sandbox.jib_command(&["publish", "--repo", "repo"]).args(folders)).succeeds();
    let install = |name| sandbox.jib(&["install", name, "--repo", "repo", "--prefix", "prefix"]);
    install("p5-Greeter").succeeds();
    install("p5-JSON-PP").succeeds();
    install("p5-Future").exits(1).says("p5-List-Util >= 99");
    let listed = sandbox.jib(&["list", "--prefix", "prefix", "--json"]).succeeds().json();
    let versions: Vec<_> = listed.iter().map(|record| &record["Upstream-Version"]).collect();
    assert_eq!(versions, ["0.01", "99", "1.9"]);
}
