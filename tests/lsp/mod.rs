//! Tests of `ysh --lsp`, through the real protocol.

mod assistance;
mod editor;
mod protocol;
mod rename;
mod vim;

use serde_json::{Value, json};

use crate::support::{Outcome, Sandbox, YSH};
use editor::{Editor, range};

const LIBRARY: &str = "\
const __provide__ = :| double |

func double(n; times = 2) {
  ### Multiplies n.
  return (n * times)
}
";

const MAIN: &str = "\
use $_this_dir/lib.ysh --pick double
echo $[double(1, times=3)] $[lib.double(2)]
";

fn field<'a>(items: &'a Value, key: &str) -> Vec<&'a str> {
    items.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap()).collect()
}

#[test]
fn a_session_starts_and_ends_in_order() {
    let mut editor = Editor::spawn();
    assert_eq!(editor.try_request("shutdown", Value::Null).unwrap_err().code, -32002);
    let capabilities = &editor.initialize()["capabilities"];
    assert_eq!(capabilities["positionEncoding"], "utf-16");
    assert_eq!(editor.try_request("no/such", Value::Null).unwrap_err().code, -32601);
    editor.request("shutdown", Value::Null);
    assert_eq!(editor.try_request("workspace/symbol", json!({})).unwrap_err().code, -32600);
    assert_eq!(editor.exit(), Some(0));
    assert_eq!(Editor::new().exit(), Some(1));
}

#[test]
fn bad_messages_do_not_end_it() {
    let mut editor = Editor::new();
    editor.notify("textDocument/didChange", json!({ "textDocument": 5 }));
    editor.notify("textDocument/didOpen", json!([]));
    assert_eq!(editor.try_request("textDocument/hover", json!({})).unwrap_err().code, -32602);
    let error =
        editor.try_request("textDocument/documentSymbol", editor.about("closed.ysh")).unwrap_err();
    assert!(error.message.ends_with("closed.ysh is not open"), "{}", error.message);
}

#[test]
fn diagnostics_follow_edits_in_utf16() {
    let mut editor = Editor::new();
    editor.open("a b#é.ysh", "echo ok\r\necho '😀é' $['x'.uper()]\r\n");
    let found = editor.diagnostics("a b#é.ysh");
    assert_eq!(field(&found, "code"), ["unknown-method"]);
    assert_eq!((&found[0]["range"], &found[0]["severity"]), (&range(1, 17, 21), &json!(1)));
    assert!(found[0]["message"].as_str().unwrap().contains("did you mean 'upper'?"));

    editor.edit("a b#é.ysh", range(1, 18, 18), "p");
    assert_eq!(editor.diagnostics("a b#é.ysh"), json!([]));
    editor.edit("a b#é.ysh", range(0, 0, 999), "var = 1");
    assert_eq!(field(&editor.diagnostics("a b#é.ysh"), "code"), ["syntax"]);
    editor.notify("textDocument/didClose", editor.about("a b#é.ysh"));
    assert_eq!(editor.diagnostics("a b#é.ysh"), json!([]));
}

#[test]
fn columns_are_right_far_along_a_line() {
    let mut editor = Editor::new();
    let line = format!("echo '{}' $['x'.uper()]\n", "a😀é".repeat(1000));
    editor.open("a.ysh", &format!("{line}= 'x'.uper()\n{line}"));
    let found = editor.diagnostics("a.ysh");
    let ranges = [0, 1, 2].map(|index| found[index]["range"].clone());
    assert_eq!(ranges, [range(0, 4014, 4018), range(1, 6, 10), range(2, 4014, 4018)]);
}

#[test]
fn a_client_that_does_not_wait_still_gets_diagnostics() {
    let item = json!({ "uri": "untitled:a.sh", "version": 1, "text": "fi" });
    let change = json!({ "textDocument": item, "contentChanges": [{ "text": "done" }] });
    let messages = [
        json!({ "id": 1, "method": "initialize", "params": {} }),
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": item } }),
        json!({ "method": "textDocument/didChange", "params": change }),
        json!({ "id": 2, "method": "shutdown" }),
    ];
    let framed = messages.map(|it| format!("Content-Length: {}\r\n\r\n{it}", it.to_string().len()));
    let outcome = Outcome::of(Sandbox::new().command(YSH).arg("--lsp"), framed.concat());
    assert!(
        outcome.stdout.contains("unexpected `fi`") && outcome.stdout.contains("unexpected `done`")
    );
    assert_eq!(outcome.status, 0);
}

#[test]
fn an_unsaved_library_is_what_its_users_see() {
    let mut editor = Editor::new();
    editor.sandbox.write("lib.ysh", LIBRARY);
    editor.open("main.ysh", MAIN);
    assert_eq!(editor.diagnostics("main.ysh"), json!([]));
    editor.open("lib.ysh", &LIBRARY.replace("(n;", "(n, m;"));
    assert_eq!(editor.diagnostics("main.ysh")[0]["code"], "arity");
}

#[test]
fn the_language_settles_the_dialect_of_an_unsaved_file() {
    let mut editor = Editor::new();
    for (language, expected) in [("ysh", 0), ("sh", 1)] {
        let uri = format!("untitled:{language}");
        let item = json!({ "uri": uri, "languageId": language, "version": 1, "text": "if (true) { echo }\n" });
        editor.notify("textDocument/didOpen", json!({ "textDocument": item }));
        assert_eq!(
            editor.diagnostics_of(&uri).as_array().unwrap().len().min(1),
            expected,
            "{language}"
        );
    }
}

#[test]
fn quick_fixes() {
    let mut editor = Editor::new();
    editor.open("a.ysh", "echo $['😀'.uper()]\nvar xs = []\ncall xs.append(1)\n");
    let mut actions = |range, only: &str| {
        let actions = editor.actions("a.ysh", range, only);
        actions
            .as_array()
            .unwrap()
            .iter()
            .map(|action| editor.applied("a.ysh", &action["edit"]))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        actions(range(0, 13, 13), "quickfix"),
        ["echo $['😀'.upper()]\nvar xs = []\ncall xs.append(1)\n"]
    );
    assert_eq!(actions(range(1, 0, 0), "quickfix"), [""; 0]);
    assert_eq!(
        actions(range(1, 0, 0), "source"),
        ["echo $['😀'.uper()]\nvar xs = []\ncall xs->append(1)\n"]
    );
}

#[test]
fn hover() {
    let mut editor = Editor::new();
    editor.sandbox.write("lib.ysh", LIBRARY);
    for (text, expected) in [
        ("var parts = 'a'.split(',')\n= par‸ts", "var parts: List[Str]"),
        (
            "proc greet (name) {\n  ### Says hello.\n  echo $name\n}\n‸greet x",
            "proc greet (name)\n```\n\nSays hello.",
        ),
        ("use $_this_dir/lib.ysh\n= lib.dou‸ble(1)", "Multiplies n.\n\nFrom `lib.ysh`."),
        ("= 'a'.left‸Match(/ d /)", "Str.leftMatch(pattern"),
        ("call []->app‸end(1)", "List->append("),
        ("= le‸n([])", "len("),
        ("c‸d /", "```ysh\ncd "),
        ("shopt --set null‸glob", "matches nothing"),
    ] {
        let found = editor.at_cursor("textDocument/hover", "a.ysh", text);
        assert!(
            found["contents"]["value"].as_str().is_some_and(|it| it.contains(expected)),
            "{text}: {found}"
        );
    }
    assert_eq!(editor.at_cursor("textDocument/hover", "a.ysh", "echo c‸d"), Value::Null);
}

#[test]
fn completion() {
    let mut editor = Editor::new();
    editor.sandbox.write("lib.ysh", LIBRARY);
    for (text, offered, left_out) in [
        ("var s = 'a b'\necho $[s.‸", "upper", "append"),
        ("var xs = 'a b'.split(' ')\ncall xs->ap‸\n", "append", "upper"),
        ("var xs = []\n= xs.‸\n", "indexOf", "append"),
        ("= 'a'.search(/ d /).‸", "group", "upper"),
        ("func f(x) {\n  return (x.‸)\n}", "upper", "len"),
        ("func twice(x) { return (x) }\n= 'a' => ‸", "twice", "append"),
        ("use $_this_dir/lib.ysh\n= lib.‸", "double", "upper"),
        ("proc p (here) {\n  echo \"$‸\"\n}\nproc q (there) { echo }", "here", "there"),
        ("var count = 1\n= 1 + ‸", "len", "echo"),
        ("proc my-task { echo }\nmy-‸", "my-task", "len"),
        ("‸", "echo", "len"),
        ("shopt --set ‸", "nullglob", "echo"),
    ] {
        let items = editor.at_cursor("textDocument/completion", "a.ysh", text);
        let labels = field(&items, "label");
        assert!(labels.contains(&offered) && !labels.contains(&left_out), "{text}: {labels:?}");
    }
    for text in ["# a.‸", "echo 'a.‸'"] {
        assert_eq!(editor.at_cursor("textDocument/completion", "a.ysh", text), json!([]), "{text}");
    }
    let items = editor.at_cursor("textDocument/completion", "a.sh", "name=1; echo 😀$na‸");
    assert_eq!(items[0]["textEdit"], json!({ "range": range(0, 16, 18), "newText": "name" }));
}

#[test]
fn definitions_across_files() {
    let mut editor = Editor::new();
    editor.sandbox.write("lib.ysh", LIBRARY).write("sub/é.sh", "\u{feff}f() { :; }\n");
    let in_library = json!({ "uri": editor.uri("lib.ysh"), "range": range(2, 5, 11) });
    for text in [MAIN.replace("[double", "[dou‸ble"), MAIN.replace(".double", ".‸double")] {
        assert_eq!(editor.at_cursor("textDocument/definition", "main.ysh", &text), in_library);
    }
    let sourced =
        editor.at_cursor("textDocument/definition", "a.sh", "source ./sub/../sub/é.sh\nf‸");
    assert_eq!(sourced, json!({ "uri": editor.uri("sub/é.sh"), "range": range(0, 0, 1) }));
    let shadowing = "var x = 1\nproc p (x) { echo ‸$x }";
    assert_eq!(
        editor.at_cursor("textDocument/definition", "a.ysh", shadowing)["range"],
        range(1, 8, 9)
    );
    assert_eq!(
        editor.at_cursor("textDocument/documentHighlight", "a.ysh", shadowing)[1]["range"],
        range(1, 19, 20)
    );
}

#[test]
fn references_reach_files_that_are_not_open() {
    let mut editor = Editor::new();
    editor.sandbox.write("main.ysh", MAIN).write("other.ysh", "func double(x) { return (x) }\n");
    let mut params = editor.place("lib.ysh", &LIBRARY.replace("func d", "func ‸d"));
    params["context"] = json!({ "includeDeclaration": false });
    let found = editor.request("textDocument/references", params);
    let [library, main] = ["lib.ysh", "main.ysh"].map(|name| editor.uri(name));
    assert_eq!(field(&found, "uri"), [&library, &main, &main, &main]);
}

#[test]
fn rename_across_files() {
    let mut editor = Editor::new();
    editor.sandbox.write("lib.ysh", LIBRARY).write("main.ysh", MAIN);
    for (old, new) in [("double", "scale"), ("times", "factor")] {
        let at = LIBRARY.rfind(old).unwrap();
        let edit = editor
            .rename("lib.ysh", &format!("{}‸{}", &LIBRARY[..at], &LIBRARY[at..]), new)
            .unwrap();
        assert_eq!(editor.applied("lib.ysh", &edit), LIBRARY.replace(old, new));
        assert_eq!(editor.applied("main.ysh", &edit), MAIN.replace(old, new));
    }
}

#[test]
fn rename_keeps_the_meaning() {
    let mut editor = Editor::new();
    for (name, text, expected) in [
        (
            "a.ysh",
            "var ‸x = 1\n= {x, y: x}\necho x \"😀$x\"",
            "var n = 1\n= {x: n, y: n}\necho x \"😀$n\"",
        ),
        (
            "a.sh",
            "‸x=1; read x; echo x ${x:-a} $((x + 1))",
            "n=1; read n; echo x ${n:-a} $((n + 1))",
        ),
    ] {
        let edit = editor.rename(name, text, "n").unwrap();
        assert_eq!(editor.applied(name, &edit), expected);
    }
    for (text, name, reason) in [
        ("var ‸x = 1", "a b", "not a valid name"),
        ("var ‸x = 1\nproc p (y) { echo $x $y }", "y", "already defined at line 2"),
        ("var ‸x = 1\n= x + 1", "for", "would not parse"),
        ("= l‸en([])", "n", "nothing that a script defines"),
        ("source $LIB_YSH/math.ysh\n= ‸max(1, 2)", "n", "bundled library"),
    ] {
        let message = editor.rename("a.ysh", text, name).unwrap_err().message;
        assert!(message.contains(reason), "{text}: {message}");
    }
}

#[test]
fn symbols() {
    let mut editor = Editor::new();
    editor.sandbox.write("sub/lib.ysh", LIBRARY).write("notes.txt", "double() { :; }");
    editor.open("a.ysh", "const A = 1\nproc p (x) {\n  var inner = x\n}\nvar z = 2\n");
    let outline = editor.request("textDocument/documentSymbol", editor.about("a.ysh"));
    assert_eq!(field(&outline, "name"), ["A", "p", "z"]);
    assert_eq!(field(&outline[1]["children"], "name"), ["inner"]);
    let found = editor.request("workspace/symbol", json!({ "query": "OUB" }));
    let location = json!({ "uri": editor.uri("sub/lib.ysh"), "range": range(2, 5, 11) });
    assert_eq!(found, json!([{ "name": "double", "kind": 12, "location": location }]));
}

#[test]
fn semantic_tokens() {
    let mut editor = Editor::spawn();
    let legend = editor.initialize()["capabilities"]["semanticTokensProvider"]["legend"].clone();
    let text = "const s = '😀\r\nb'  # c\r\nproc p (x) { echo \"é$x\" $[s.upper() ~ / d /] }";
    editor.open("a.ysh", text);
    let tokens = editor.request("textDocument/semanticTokens/full", editor.about("a.ysh"));
    let data: Vec<usize> = serde_json::from_value(tokens["data"].clone()).unwrap();
    let lines: Vec<Vec<u16>> = text.lines().map(|line| line.encode_utf16().collect()).collect();
    let (mut line, mut column) = (0, 0);
    let decoded = data.as_chunks().0.iter().map(|&[down, right, len, kind, _]| {
        (line, column) = (line + down, if down == 0 { column + right } else { right });
        let text = String::from_utf16(&lines[line][column..column + len]).unwrap();
        format!("{}:{text}", legend["tokenTypes"][kind].as_str().unwrap())
    });
    assert_eq!(
        decoded.collect::<Vec<_>>().join(" "),
        "keyword:const variable:s operator:= string:'😀 string:b' comment:# c keyword:proc function:p parameter:x \
         function:echo string:\" string:é parameter:$x string:\" variable:s operator:. method:upper operator:~ \
         regexp:/ regexp:d regexp:/"
    );
    assert_eq!(data[9], 0b11, "s is declared, and read-only");
}

#[test]
fn formatting() {
    let mut editor = Editor::new();
    let mut format = |text| {
        editor.open("a.ysh", text);
        editor.try_request("textDocument/formatting", editor.about("a.ysh"))
    };
    let edits = format("echo 1\nif (true) {\n      echo   é\n}\n").unwrap();
    let lines =
        json!({ "start": { "line": 2, "character": 0 }, "end": { "line": 3, "character": 0 } });
    assert_eq!(edits, json!([{ "range": lines, "newText": "  echo é\n" }]));
    assert_eq!(format("echo 1\n").unwrap(), json!([]));
    assert!(format("echo 1\nvar = \n").unwrap_err().message.starts_with("cannot format: line 2"));
}

#[test]
fn every_position_of_every_unfinished_script_gets_an_answer() {
    let script =
        "use lib.ysh\nfunc f(é, b=1) { return ({a}[b].c->d(/ D /)) }\ncat <<E\n${x:-$(f)}\nE\n";
    let mut editor = Editor::new();
    for (end, _) in script.char_indices() {
        let params = editor.place("a.ysh", &format!("{}‸", &script[..end]));
        for method in [
            "hover",
            "completion",
            "definition",
            "references",
            "documentSymbol",
            "semanticTokens/full",
            "signatureHelp",
            "foldingRange",
        ] {
            editor.request(&format!("textDocument/{method}"), params.clone());
        }
    }
}
