//! Random loops must do the same with the VM's shortcuts as without them.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::Interpreter;
use crate::base::language::Dialect;
use crate::base::shortcuts::Shortcuts;
use crate::host::MemoryHost;

/// Indexing `spy`, or appending to it, reads and sets the globals that a loop may hold in registers.
const PRELUDE: &str = "
var a, b, c, x, y = 3, -7, 9_000_000_000_000_000_000, 0.5, -2.25
const k = 4
var xs, d = [1, 2, 3.5, 4], {n: 1, f: 0.5}
func peek(self, key) {
  echo $a $b $x
  setglobal b = key
  return (a)
}
var spy = Object(Object(null, {__index__: peek, 'M/append': peek}), {n: 2})
";
const REPORT: &str =
    "pp test_ ([_error.code, get(_error, 'message'), a, b, c, x, y, xs, d, getVar('i')])";

fn number() -> impl Strategy<Value = String> {
    #[rustfmt::skip]
    let leaves = vec![
        "a", "a", "a", "b", "b", "c", "k", "x", "x", "y", "y", "0", "1", "2", "3", "7", "0.0", "2.5", "d.n",
        "d.f", "xs[1]", "xs[-1]", "xs[k - 2]", "spy[1]", "len(xs)", "get(d, 'n', 0)", "get(d, 'z', a)",
    ];
    select(leaves).prop_map(String::from).prop_recursive(3, 8, 2, |inner| {
        let operator = select(vec!["+", "+", "-", "-", "*", "*", "*", "/"]);
        prop_oneof![
            12 => (inner.clone(), operator, inner.clone()).prop_map(|(l, op, r)| format!("({l} {op} {r})")),
            1 => (inner.clone(), condition(inner.clone()), inner.clone())
                .prop_map(|(l, test, r)| format!("({l} if {test} else {r})")),
            1 => (inner.clone(), inner.clone()).prop_map(|(l, r)| format!("({l} or {r})")),
            1 => (inner.clone(), inner.clone()).prop_map(|(l, r)| format!("max({l}, {r})")),
            1 => inner.clone().prop_map(|key| format!("spy[{key}]")),
            1 => inner.prop_map(|it| format!("[{it} + j for j in 0 ..< 2][1]")),
        ]
    })
}

fn condition(number: BoxedStrategy<String>) -> impl Strategy<Value = String> {
    let order = || select(vec!["<", "<=", ">", ">="]);
    prop_oneof![
        4 => (number.clone(), order(), number.clone()).prop_map(|(l, op, r)| format!("{l} {op} {r}")),
        1 => (number.clone(), order(), number.clone()).prop_map(|(l, op, r)| format!("0.5 < {l} {op} {r}")),
        2 => (number, select(vec![2, 3, 4]), 0..2).prop_map(|(it, by, rest)| format!("int({it}) % {by} === {rest}")),
        1 => select(vec!["'n' in d", "'z' not in d", "a === 'a'"]).prop_map(String::from),
    ]
}

fn statement() -> impl Strategy<Value = String> {
    let variable = || select(vec!["a", "b", "c", "x", "y"]);
    let place = select(vec!["a", "b", "c", "x", "y", "d.n", "d.f", "xs[1]", "spy.n"]);
    let simple = prop_oneof![
        8 => (place, select(vec!["=", "=", "+=", "-="]), number())
            .prop_map(|(place, op, it)| format!("setvar {place} {op} {it}")),
        2 => (variable(), variable(), number(), number())
            .prop_map(|(p, q, l, r)| format!("setvar {p}, {q} = {l}, {r}")),
        1 => (variable(), variable()).prop_map(|(p, q)| format!("call {p}; setvar {p}, {q} = [{q}, 1]")),
        1 => number().prop_map(|it| format!("var y = {it}")),
        1 => (select(vec!["xs", "spy"]), number()).prop_map(|(to, it)| format!("call {to}->append({it})")),
        1 => (condition(number().boxed()), select(vec!["break", "continue"]))
            .prop_map(|(test, jump)| format!("if ({test}) {{ {jump} }}")),
    ];
    simple.prop_recursive(2, 4, 2, |inner| {
        let test = condition(number().boxed());
        prop_oneof![
            (test, inner.clone(), inner.clone())
                .prop_map(|(test, yes, no)| format!("if ({test}) {{ {yes} }} else {{ {no} }}")),
            inner.prop_map(|body| format!("for j in ([1, 2]) {{ {body} }}")),
        ]
    })
}

fn outcome(script: &str, without: &str) -> String {
    let host = MemoryHost::new();
    let mut shell = Interpreter::new(Dialect::Ysh, host.clone());
    shell.interp.shortcuts = Shortcuts::without(without).unwrap();
    let status = shell.run("loop.ysh", script);
    format!("{status:?} {}", String::from_utf8_lossy(&host.take_stdout()))
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn a_loop_does_the_same_without_shortcuts(
        head in select(vec!["for i in (0 ..< 3) {", "var n = 0; while (n < 3) { setvar n += 1;"]),
        body in prop::collection::vec(statement(), 1..5),
    ) {
        let script = format!("{PRELUDE}try {{\n{head}\n{}\n}}\n}}\n{REPORT}", body.join("\n"));
        let expected = outcome(&script, "all");
        prop_assert!(expected.starts_with("Ok(0)"), "{expected}");
        prop_assert_eq!(outcome(&script, ""), expected);
    }
}
