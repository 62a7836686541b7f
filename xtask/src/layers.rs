//! The order of the modules inside `ysh-runtime`.

/// A module may use only those before it.
const LAYERS: [&str; 9] =
    ["base", "host", "code", "lower", "state", "eval", "library", "interactive", "embed"];

const ROOT: &str = "ysh-runtime/src/";

/// The faults of one file, each with its line.
pub(crate) fn check(path: &str, text: &str) -> Vec<(usize, String)> {
    let Some(inner) = path.strip_prefix(ROOT).filter(|&inner| inner != "lib.rs") else {
        return Vec::new();
    };
    let own = inner.split('/').next().unwrap_or_default();
    let Some(rank) = LAYERS.iter().position(|&layer| layer == own) else {
        return vec![(1, format!("put this file in one of the layers: {}", LAYERS.join(", ")))];
    };
    // So many `super`s lead to the crate's root.
    let depth = inner.trim_end_matches("/mod.rs").split('/').count();
    let way_out = "super::".repeat(depth);
    let mut faults = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let code = line.split("//").next().unwrap_or_default();
        for used in code.split("crate::").skip(1) {
            let end =
                used.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(used.len());
            match LAYERS.iter().position(|&layer| layer == &used[..end]) {
                Some(other) if other <= rank => {}
                Some(other) => {
                    faults.push((number, format!("`{own}` must not use `{}`", LAYERS[other])));
                }
                None => faults.push((number, "name one layer after `crate::`".into())),
            }
        }
        if code.starts_with("use ") && code.contains(&way_out) {
            faults.push((number, "name another layer by `crate::`".into()));
        }
        if code.trim_start().starts_with("impl Interp ") && own != "eval" {
            faults.push((number, "only `eval` adds methods to `Interp`: write a function".into()));
        }
    }
    faults
}

#[test]
fn each_rule_is_applied() {
    let count = |path: &str, text: &str| check(&format!("{ROOT}{path}"), text).len();
    assert_eq!(count("eval/vm/run.rs", "use crate::base::X;\nuse super::Y;\nimpl Interp {}"), 0);
    assert_eq!(count("lower/word.rs", "use crate::state::X; // crate::eval"), 1);
    assert_eq!(count("lower/word.rs", "use crate::{base, eval};\nuse super::super::eval;"), 2);
    assert_eq!(count("library/x.rs", "impl Interp {}"), 1);
    assert_eq!(count("other.rs", ""), 1);
}
