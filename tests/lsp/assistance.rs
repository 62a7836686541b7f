//! What the server offers while code is being written.

use serde_json::{Value, json};

use super::editor::{Editor, range};
use super::{LIBRARY, field};

#[test]
fn signature_help_marks_the_parameter_at_the_cursor() {
    let mut editor = Editor::new();
    editor.sandbox.write("lib.ysh", LIBRARY);
    let definitions = "use $_this_dir/lib.ysh\nfunc f(a, b = [1, 2], ...more; sep = ',', end = 1) { return (a) }\n\
        proc p (first, second; typed; named = 1) { echo }\n";
    for (code, expected) in [
        ("= f(‸", "a"),
        ("= f(‸)", "a"),
        ("echo $[f(1, ‸", "b = [1, 2]"),
        ("= f([1, 2], 'a,b'‸)", "b = [1, 2]"),
        ("= f(1, 2, 3, 4‸)", "...more"),
        ("= f(1; ‸)", "sep = ','"),
        ("= f(1, end=‸)", "end = 1"),
        ("= f(len([]), ‸\n", "b = [1, 2]"),
        ("= f(1, lib.double(‸))", "n"),
        ("= 1 => f(‸)", "b = [1, 2]"),
        ("= 'é😀'.split(',', count=‸)", "count: Int = -1"),
        ("p ‸", "first"),
        ("p a b‸", "second"),
        ("p a b (‸)", "typed"),
        ("p a b (1, named=‸)", "named = 1"),
    ] {
        let help = editor.at_cursor(
            "textDocument/signatureHelp",
            "a.ysh",
            &format!("{definitions}{code}"),
        );
        assert!(help.is_object(), "{code}");
        let signature = &help["signatures"][0];
        let active = &signature["parameters"][help["activeParameter"].as_u64().unwrap() as usize];
        let [start, end] = [0, 1].map(|side| active["label"][side].as_u64().unwrap_or(0) as usize);
        assert_eq!(&signature["label"].as_str().unwrap()[start..end], expected, "{code}");
    }
    let help = editor.at_cursor("textDocument/signatureHelp", "a.sh", "read -r ‸");
    assert!(help["signatures"][0]["label"].as_str().unwrap().starts_with("read ["));
    for code in ["= len([])‸", "= le‸n([])", "ec‸ho", "cd / { = ‸1 }"] {
        assert_eq!(
            editor.at_cursor("textDocument/signatureHelp", "a.ysh", code),
            Value::Null,
            "{code}"
        );
    }
}

#[test]
fn inlay_hints_show_the_types_that_are_not_written() {
    let mut editor = Editor::new();
    editor.open(
        "a.ysh",
        "var parts = 'a'.split(',')\nvar n: Int = 1\nfor part in (parts) { echo }\nvar late = 1\n",
    );
    let mut params = editor.about("a.ysh");
    params["range"] = json!({ "start": range(0, 0, 0)["start"], "end": range(3, 0, 0)["end"] });
    let hints = editor.request("textDocument/inlayHint", params);
    assert_eq!(field(&hints, "label"), [": List[Str]", ": Str"]);
    assert_eq!(hints[1]["position"], range(2, 8, 8)["end"]);
}

#[test]
fn folding_leaves_the_closing_line_in_sight() {
    let mut editor = Editor::new();
    let ysh = "#!/bin/ysh\n# a\n# b\nproc p {\n  if (1) {\n    var d = {\n      a: 1,\n    }\n  } else {\n    echo  # c\n    # d\n  }\n}\n";
    let sh = "if a; then\n  for x in y; do\n    b\n  done\nelse\n  cat <<E\n1\nE\nfi\ncase x in\n  a)\n    b ;;\nesac\n";
    for (name, text, expected) in
        [("a.ysh", ysh, "1-2 3-11 4-7 5-6 8-10"), ("a.sh", sh, "0-3 1-2 4-7 5-6 9-11 10-11")]
    {
        editor.open(name, text);
        let folds = editor.request("textDocument/foldingRange", editor.about(name));
        let lines = folds
            .as_array()
            .unwrap()
            .iter()
            .map(|it| format!("{}-{}", it["startLine"], it["endLine"]));
        assert_eq!(lines.collect::<Vec<_>>().join(" "), expected);
    }
}

#[test]
fn completion_of_commands_flags_paths_and_keys() {
    let mut editor = Editor::new();
    editor
        .sandbox
        .write("lib/tools.ysh", "const __provide__ = :| go |\nproc go { echo }")
        .write("lib/.hidden", "");
    for (name, text, offered, left_out) in [
        ("a.sh", "mkd‸", "mkdir", "touch"),
        ("a.sh", "read -‸", "-r", "lib/"),
        ("a.ysh", "read --r‸", "--raw-line", "-z"),
        ("a.ysh", "test -‸", "--dir", "--all"),
        ("a.ysh", "json ‸", "write", "value"),
        ("a.ysh", "use $_this_dir/lib/tools.ysh\ntools ‸", "go", "read"),
        ("a.sh", "cat ‸", "lib/", "tools.ysh"),
        ("a.sh", "./l‸", "lib/", "ls"),
        ("a.sh", ". \"$DIR/lib/‸\"", "tools.ysh", ".hidden"),
        ("a.sh", "cat < 'lib/.‸'", ".hidden", "lib/"),
        ("a.ysh", "use $_this_dir/lib/t‸", "tools.ysh", "lib/"),
        ("a.ysh", "= 'a'.split(',', c‸)", "count=", "sep="),
        ("a.sh", "declare -A m=([one]=1); m[two]=2; n[three]=3; echo ${m[‸]}", "two", "three"),
        ("a.ysh", "var d = {size: 1, 'a b': {inner: 2}}\n= d.‸", "size", "a b"),
        ("a.ysh", "var d = {size: 1, 'a b': {inner: 2}}\n= d['‸']", "a b", "inner"),
        ("a.ysh", "var d = {size: 1, 'a b': {inner: 2}}\n= d[‸]", "'a b'", "size"),
        ("a.ysh", "var d = {size: 1, 'a b': {inner: 2}}\n= d['a b'].‸", "inner", "size"),
    ] {
        let items = editor.at_cursor("textDocument/completion", name, text);
        let labels = field(&items, "label");
        assert!(labels.contains(&offered) && !labels.contains(&left_out), "{text}: {labels:?}");
    }
    editor.sandbox.write("docs/a $b", "");
    for (text, edit) in [("cat docs/a‸", (9, "a\\ \\$b")), ("cat \"docs/a‸\"", (10, "a \\$b"))]
    {
        let items = editor.at_cursor("textDocument/completion", "a.sh", text);
        assert_eq!(
            items[0]["textEdit"],
            json!({ "range": range(0, edit.0, edit.0 + 1), "newText": edit.1 })
        );
    }
    let mut params = editor.place("a.sh", "echo a >‸");
    params["context"] = json!({ "triggerKind": 2, "triggerCharacter": ">" });
    assert_eq!(editor.request("textDocument/completion", params), json!([]));
}

#[test]
fn navigation_reaches_traps_and_sibling_libraries() {
    let mut editor = Editor::new();
    editor.sandbox.write("main.sh", ". ./log.sh; . ./work.sh").write("log.sh", "say() { :; }");
    let text = "trap 'sa‸y bye' EXIT";
    let definition = json!({ "uri": editor.uri("log.sh"), "range": range(0, 0, 3) });
    assert_eq!(editor.at_cursor("textDocument/definition", "work.sh", text), definition);
    let found = editor.at_cursor("textDocument/references", "work.sh", text);
    assert_eq!(
        found,
        json!([definition, { "uri": editor.uri("work.sh"), "range": range(0, 6, 9) }])
    );
}
