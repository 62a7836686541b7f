//! The embedding interface, as another crate sees it.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use ysh_runtime::host::{MemoryHost, PureHost};
use ysh_runtime::value::{ErrorKind, List, Value, ValueError, gc};
use ysh_runtime::{Budget, Diagnostic, DiagnosticKind, Dialect, Interpreter, StopHandle};

fn sandbox() -> (Interpreter, MemoryHost) {
    let host = MemoryHost::new();
    (Interpreter::new(Dialect::Ysh, host.clone()), host)
}

fn output(host: &MemoryHost) -> String {
    String::from_utf8(host.take_stdout()).unwrap()
}

#[test]
fn containers_are_shared_with_the_script() {
    let (mut shell, _) = sandbox();
    let list = List::new();
    shell.set("found", list.clone()).unwrap();
    shell.run("test", "call found->append(7)").unwrap();
    assert_eq!(list.get(0).and_then(|item| item.as_int()), Some(7));
    assert!(shell.get("missing").is_none());
}

#[test]
fn a_constant_cannot_be_set() {
    let (mut shell, _) = sandbox();
    shell.run("test", "const LIMIT = 1").unwrap();
    assert!(shell.set("LIMIT", 2).is_err());
    assert_eq!(shell.get("LIMIT").and_then(|limit| limit.as_int()), Some(1));
}

#[test]
fn bash_scripts_run() {
    let host = MemoryHost::new();
    let mut shell = Interpreter::new(Dialect::Osh, host.clone());
    shell.set("words", "a b").unwrap();
    let status = shell.run("test", "for w in $words; do echo \"${w^^}\"; done; false");
    assert_eq!((status.unwrap(), output(&host).as_str()), (1, "A\nB\n"));
}

#[test]
fn an_error_has_its_place_and_calls_and_leaves_the_shell_usable() {
    let (mut shell, _) = sandbox();
    let error = shell.run("a.ysh", "func f(x) {\n  return (1 / x)\n}\ncall f(0)").unwrap_err();
    assert_eq!((error.status, error.place.as_ref().unwrap().line), (3, 2));
    assert_eq!((error.calls[0].callee.as_str(), error.calls[0].place.line), ("f", 4));
    assert_eq!(shell.run("b.ysh", "echo (").unwrap_err().status, 2);
    assert_eq!(shell.evaluate("int(f(1))").unwrap().as_int(), Some(1));
}

#[test]
fn a_func_replaces_one_that_has_been_used() {
    let (mut shell, _) = sandbox();
    shell.run("test", "func size() { return (len('abc')) }; call size()").unwrap();
    shell.add_func("len", |call| Ok(call.named("extra").cloned().unwrap_or(Value::Int(-1))));
    assert_eq!(shell.evaluate("size() + __builtins__.len(extra=10)").unwrap().as_int(), Some(9));
}

#[test]
fn a_script_catches_the_errors_of_a_func() {
    let (mut shell, host) = sandbox();
    shell.add_func("refuse", |_| Err(ValueError::new(ErrorKind::Value, "not today")));
    shell.run("test", "try { call refuse() }; echo $[_error.code] $[_error.message]").unwrap();
    assert_eq!(output(&host), "3 not today\n");
}

#[test]
fn a_builtin_gets_words_and_typed_arguments_and_gives_a_status() {
    let (mut shell, host) = sandbox();
    let seen = Rc::new(RefCell::new(Vec::new()));
    let log = seen.clone();
    shell.add_builtin("note", move |call, stdout| {
        log.borrow_mut().push((call.words().len(), call.positional().len()));
        stdout.extend(b"noted\n");
        Ok(call.named("status").and_then(Value::as_int).unwrap_or(0) as i32)
    });
    shell.run("test", "note a b (1); try { note (status=4) }; echo $[_error.code]").unwrap();
    assert_eq!(output(&host), "noted\nnoted\n4\n");
    assert_eq!(*seen.borrow(), [(2, 1), (0, 0)]);
}

#[test]
fn the_bundled_libraries_need_no_host() {
    let mut shell = Interpreter::new(Dialect::Ysh, PureHost);
    shell.run("test", "use $LIB_YSH/math.ysh --pick max").unwrap();
    assert_eq!(shell.evaluate("max(3, 8)").unwrap().as_int(), Some(8));
}

#[test]
fn no_loop_outlasts_the_steps() {
    let loops = [
        "while (true) { }",
        "while true { try { : } }",
        "for i in (0 ..< 1 << 60) { }",
        "call [0 for i in (0 ..< 1 << 60) if false]",
        "func f(n) { return (n and f(n - 1) + f(n - 1)) }; call f(90)",
        "proc p (; n) { if (n) { p (n - 1); p (n - 1) } }; p (90)",
        "var b = ^(try { call io->eval(b) }; try { call io->eval(b) }); call io->eval(b)",
        "var s = 'try { eval $s }; try { eval $s }'; eval $s",
        "f() { try { f }; try { f }; }; f",
        "echo 'try { source /s }; try { source /s }' > /s; source /s",
        "shopt -u ysh:all\nfor ((;;)); do :; done",
        "shopt -u ysh:all\nuntil false; do :; done",
        "shopt -u ysh:all\nv0=1; for i in {1..60}; do eval v$i=v$((i-1))+v$((i-1)); done; ((v60))",
    ];
    for code in loops {
        let (mut shell, _) = sandbox();
        shell.set_budget(Budget::new().steps(3000));
        let error = shell.run("test", code).unwrap_err();
        assert_eq!(error.message, "the budget of steps is used up", "{code}");
        assert_eq!(shell.evaluate("len([n for n in (0 ..< 99)])").unwrap().as_int(), Some(99));
    }
}

#[test]
fn recursion_spends_steps_on_its_way_down() {
    for (dialect, code) in [
        (Dialect::Osh, "f() { f; }; f"),
        (Dialect::Osh, "f() { echo $(f); }; f"),
        (Dialect::Osh, "s='eval $s'; eval $s"),
        (Dialect::Osh, "echo 'source /s' > /s; source /s"),
        (Dialect::Ysh, "proc p { p }; p"),
        (Dialect::Ysh, "proc p (; n) { if (n) { p (n - 1) } }; p (1); p (5000)"),
        (Dialect::Ysh, "func f() { return (f()) }; call f()"),
    ] {
        let mut shell = Interpreter::new(dialect, MemoryHost::new());
        shell.set_budget(Budget::new().steps(200));
        let error = shell.run("test", code).expect_err(code);
        assert_eq!(error.message, "the budget of steps is used up", "{code}");
    }
}

#[test]
fn a_call_that_has_returned_costs_what_a_builtin_does() {
    let turns_within_budget = |command: &str| {
        let (mut shell, _) = sandbox();
        shell.run("test", "f() { : ; }; var turns = 0").unwrap();
        shell.set_budget(Budget::new().steps(3000));
        shell.run("test", format!("while (true) {{ {command}; setvar turns += 1 }}")).unwrap_err();
        shell.get("turns").unwrap().as_int().unwrap()
    };
    assert_eq!(turns_within_budget("f"), turns_within_budget(": ; :"));
}

#[test]
fn no_value_outgrows_the_memory() {
    const BUDGET: usize = 1 << 20;
    let many = |item: &str| format!("var all = [{}]", vec![item; 100].join(", "));
    let hogs = [
        "var s = 'abc'; while (true) { setvar s = s ++ s }".to_owned(),
        "var xs = []; while (true) { call xs->append([xs]) }".to_owned(),
        "var d = {}; for i in (0 ..< 1 << 60) { setvar d[str(i)] = i }".to_owned(),
        "var xs = list(0 ..< 100_000_000)".to_owned(),
        "var xs = :| {1..9000000} |".to_owned(),
        "printf -v s %9000000s x".to_owned(),
        "var s = toJson([[[1]]], space=300_000_000)".to_owned(),
        "var s = text.replace(' ', text)".to_owned(),
        format!("var s = \"{}\"", "$text".repeat(100)),
        format!("var xs = list(0 ..< 9000); var all = :| {} |", "@xs ".repeat(100)),
        r#"f() { f "$@" "$@"; }; f a"#.to_owned(),
        r#"set -- a; while true { set -- "$@" "$@" }"#.to_owned(),
        many("text[1:]"),
        many("text.upper()"),
        many("bytes(text)"),
    ];
    for code in hogs {
        let (mut shell, host) = sandbox();
        shell.set("text", " ".repeat(BUDGET / 10)).unwrap();
        shell.set_budget(Budget::new().memory(BUDGET));
        let before = gc::live_bytes();
        let error = shell.run("test", &code).expect_err(&code);
        let said = String::from_utf8(host.take_stderr()).unwrap() + &error.message;
        assert!(said.contains("memory"), "{code}: {said}");
        assert!(gc::live_bytes() < before + 3 * BUDGET, "{code}");
    }
}

#[test]
fn dead_cycles_do_not_use_up_the_memory() {
    let (mut shell, _) = sandbox();
    shell.set_budget(Budget::new().memory(100_000));
    let code = "for i in (0 ..< 20_000) { var xs = [i]; call xs->append(xs) }";
    assert_eq!(shell.run("test", code).unwrap(), 0);
}

#[test]
fn dropping_a_shell_frees_its_values() {
    let run = || {
        let code = "func f() { func g() { return (g) }; return (g) }; var kept = [f(), io, ENV]";
        sandbox().0.run("test", code).unwrap();
        gc::collect();
        gc::live_bytes()
    };
    assert_eq!(run(), run());
}

#[test]
fn time_ends_code_that_tries_to_catch_it() {
    let (mut shell, host) = sandbox();
    shell.set_budget(Budget::new().time(Duration::from_millis(20)));
    let loops = [
        "while (true) { try { while (true) { } } }",
        "func f(n) { return (n and f(n - 1) + f(n - 1)) }; call f(90)",
        "while true { builtin sleep 1000 }",
        "while true { var x = $(echo a) }",
    ];
    for code in loops {
        let error = shell.run("test", code).unwrap_err();
        assert_eq!((error.kind, error.status), (DiagnosticKind::TimedOut, 124), "{code}");
    }
    assert_eq!(host.take_stderr(), b"");
    // This host's sleep takes no time, however it is sliced.
    shell.set_budget(Budget::new().time(Duration::from_secs(600)));
    assert_eq!(shell.run("test", "builtin sleep 100000000").unwrap(), 0);
}

#[test]
fn a_stop_ends_one_run() {
    fn crosses_threads<T: Send + Sync>() {}
    crosses_threads::<(StopHandle, Diagnostic)>();

    let (mut shell, host) = sandbox();
    let handle = shell.stop_handle();
    handle.stop();
    shell.set("x", 1).unwrap();
    assert_eq!(shell.evaluate("x").unwrap_err().kind, DiagnosticKind::Stopped);
    shell.add_func("halt", move |_| {
        handle.stop();
        Ok(Value::Null)
    });
    let error = shell.run("test", "echo a\ntry { call halt() }\necho b").unwrap_err();
    assert_eq!((error.kind, error.place.unwrap().line), (DiagnosticKind::Stopped, 2));
    shell.run("test", "echo c").unwrap();
    assert_eq!(output(&host), "a\nc\n");
}

#[test]
fn a_builtin_keeps_state_and_shares_its_input_with_the_script() {
    let (mut shell, host) = sandbox();
    host.write_file("/in", "a\n\nb\nc\nd").unwrap();
    let mut count = 0;
    shell.add_builtin("numbered", move |call, _| {
        let Some(line) = call.read_line()? else { return Ok(1) };
        count += 1;
        call.print(format!("{count}:{line} ")).map(|()| 0)
    });
    shell.add_func("rest", |call| Ok(call.read_all()?.into()));
    let code = "redir < /in { numbered; numbered; read --raw-line; echo $_reply $[rest()] }
        redir < /in { while numbered { } }";
    shell.run("test", code).unwrap();
    assert_eq!(output(&host), "1:a 2: b c\nd\n3:a 4: 5:b 6:c 7:d ");
}

/// `apply(f)` passes errors on, and `ignoring { }` drops them.
fn with_callbacks() -> (Interpreter, MemoryHost) {
    let (mut shell, host) = sandbox();
    shell.add_func("apply", |call| call.call(&call.positional()[0], &[20.into()]));
    shell.add_block_builtin("ignoring", |call, _| {
        _ = (call.run(call.block().unwrap()), call.print("after "));
        Ok(0)
    });
    (shell, host)
}

#[test]
fn an_error_passes_through_a_callback_unchanged() {
    let (mut shell, _) = with_callbacks();
    assert_eq!(shell.evaluate("apply(|n| n + 1)").unwrap().as_int(), Some(21));
    let code = "func f(n) {\n  error no (code=7, n=n)\n}\ncall apply(f)";
    let error = shell.run("test", code).unwrap_err();
    assert_eq!((error.kind, error.status), (DiagnosticKind::Raised, 7));
    assert_eq!(error.fields().get("n").and_then(|n| n.as_int()), Some(20));
    assert_eq!(error.place.unwrap().line, 2);
}

#[test]
fn a_callback_can_drop_only_what_try_could() {
    let (mut shell, host) = with_callbacks();
    assert_eq!(shell.run("test", "ignoring { error no }; ignoring { false }").unwrap(), 0);
    assert_eq!(output(&host), "after after ");
    assert_eq!(shell.run("test", "ignoring { exit 4 }; echo no").unwrap(), 4);
    shell.run("test", "for n in a b { ignoring { break }; echo no }").unwrap();
    shell.set_budget(Budget::new().steps(100));
    let error = shell.run("test", "ignoring { while (true) { } }").unwrap_err();
    assert_eq!((error.kind, output(&host).as_str()), (DiagnosticKind::Budget, ""));
}

#[test]
fn a_callback_inside_itself_is_an_error() {
    let (mut shell, host) = with_callbacks();
    let error = shell.evaluate("apply(|_| apply(str))").unwrap_err();
    assert_eq!(
        error.message,
        "'apply' is already running, and cannot be called from inside itself"
    );
    shell
        .run("test", "ignoring { try { ignoring { } }; echo $[_error.code] $[apply(str)] }")
        .unwrap();
    assert_eq!(output(&host), "3 20\nafter ");
}

#[test]
fn only_a_block_builtin_takes_a_block() {
    let (mut shell, _) = sandbox();
    shell.add_builtin("plain", |_, _| Ok(0));
    assert_eq!(shell.run("test", "plain { echo }").unwrap_err().status, 2);
}

#[test]
fn errors_have_kinds() {
    use DiagnosticKind as Kind;
    let cases = [
        ("echo (", Kind::Syntax),
        ("echo $[nothing]", Kind::Mistake),
        ("call {}.key", Kind::Value),
        ("call fromJson('{')", Kind::Value),
        ("false", Kind::Command),
        ("cd /nowhere", Kind::Command),
        ("error no (code=3)", Kind::Raised),
        ("forkwait { true }", Kind::NotPermitted),
        ("func f() { return (f()) }; call f()", Kind::Limit),
    ];
    for (code, kind) in cases {
        assert_eq!(sandbox().0.run("test", code).unwrap_err().kind, kind, "{code}");
    }
}

#[test]
fn an_error_shows_its_fields_and_its_line() {
    let code = "var c = []; call c->append(c)\nerror no (path=b'\\yff', f=len, c=c, n=[1])";
    let error = sandbox().0.run("a.ysh", code).unwrap_err();
    assert_eq!(error.fields().get("path").unwrap().as_str().unwrap().to_vec(), [0xff]);
    let shown = format!("{error:?}");
    let start = r#"Diagnostic { message: "no", place: a.ysh:2:1 "error no (path="#;
    assert!(shown.starts_with(start), "{shown}");
    assert!(shown.ends_with(r#""f":null,"c":null,"n":[1]} }"#), "{shown}");
}
