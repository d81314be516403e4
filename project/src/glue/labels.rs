//! Finds labels and parameters that would take one another's place, or that of make's and CMake's own.

use std::collections::HashMap;

use super::{GlueError, Graph, script::parameter_variable};
use crate::surroundings::{SEARCH_PATHS, place_variable};

const RELABEL: &str = "give the dependency another label under `Locations`, such as `LABEL: jib:NAME`";
const VARIABLES: &str = "AR ARFLAGS AS ASFLAGS CC CDPATH CFLAGS CPP CPPFLAGS CURDIR CXX CXXFLAGS DESTDIR ENV FC GPATH \
    HOME IFS LANG LD LDFLAGS LDLIBS LEX LIBRARY_PATH MAKE MAKECMDGOALS MAKEFILES MAKEFLAGS MAKELEVEL MAKEOVERRIDES \
    MFLAGS PWD RANLIB RM SHELL SUFFIXES TMPDIR VPATH YACC APPLE UNIX WIN32 BUILD_SHARED_LIBS";
const VARIABLE_PREFIXES: &str = "JIB_ jib_ MAKE_ MAKEFILE_ GNUMAKE CMAKE_ PROJECT_ LD_ DYLD_ LC_";
const DIRECTIVES: &str = "define else endef endif export ifdef ifeq ifndef ifneq include load override private sinclude \
    undefine unexport vpath";
const TARGETS: &str = "tree tree_clean all clean install test Makefile makefile GNUmakefile jib.mk tree.mk";

fn reserved(label: &str) -> Option<(&'static str, &'static str)> {
    let among = |words: &str| words.split(' ').any(|word| word == label);
    let is_search_path = SEARCH_PATHS.iter().any(|(variable, ..)| *variable == label);
    if among(VARIABLES) || is_search_path || VARIABLE_PREFIXES.split(' ').any(|prefix| label.starts_with(prefix)) {
        return Some(("the build tools", "variable"));
    }
    among(DIRECTIVES).then_some(("make", "word")).or(among(TARGETS).then_some(("the makefiles", "target")))
}

pub(super) fn check(graph: &Graph) -> Result<(), GlueError> {
    for node in graph.nodes {
        let mut taken = HashMap::new();
        let mut claim = |what: String, party: String, hint| match taken.insert(what.clone(), party.clone()) {
            Some(first) => Err(GlueError::Conflict { what, first, second: party, hint }),
            None => Ok(()),
        };
        for need in &node.needs {
            let (label, party) = (&need.label, format!("the label `{}` of `{}`", need.label, node.id));
            let fits = |c: char| c.is_ascii_alphanumeric() || "_+-.".contains(c);
            if !label.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_') || !label.chars().all(fits) {
                let cause = format!(
                    "the label `{label}` cannot name a variable\nhint: use ASCII letters, digits and `_`, and after \
                     the first also `+`, `-` and `.`"
                );
                return Err(GlueError::Unfit { package: node.id.clone(), cause });
            }
            if let Some((owner, sort)) = reserved(label) {
                let what = format!("the {sort} `{label}`");
                return Err(GlueError::Conflict { what, first: party, second: owner.into(), hint: RELABEL });
            }
            claim(format!("the variable `{}`", place_variable(label)), party.clone(), RELABEL)?;
            claim(format!("the target `{label}`"), party.clone(), RELABEL)?;
            claim(format!("the target `{label}_clean`"), party, RELABEL)?;
        }
        for name in node.parameters.keys() {
            let party = format!("the parameter `{name}` of `{}`", node.id);
            claim(format!("the variable `{}`", parameter_variable(name)), party, "rename one of them")?;
        }
    }
    Ok(())
}
