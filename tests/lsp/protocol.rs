//! The server against the letter of the protocol, and its view of the workspace.

use std::fs;

use serde_json::{Value, json};

use super::editor::{Editor, range};
use super::field;
use crate::support::{Outcome, Sandbox, YSH};

/// What the server says after `initialize`, given these frames.
fn exchange(frames: &[u8]) -> Vec<Value> {
    let start = frame(br#"{"jsonrpc":"2.0","id":0,"method":"initialize","params":{}}"#);
    let outcome = Outcome::of(Sandbox::new().command(YSH).arg("--lsp"), [&start, frames].concat());
    let bodies = outcome.stdout.split("Content-Length: ").skip(2);
    bodies.map(|it| serde_json::from_str(it.split_once("\r\n\r\n").unwrap().1).unwrap()).collect()
}

fn frame(body: &[u8]) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
}

#[test]
fn a_malformed_message_gets_its_error_and_the_next_is_read() {
    let next = frame(br#"{"jsonrpc":"2.0","id":9,"method":"shutdown"}"#);
    for (bytes, id, code) in [
        (frame(b"{{{"), Value::Null, -32700),
        (frame(b""), Value::Null, -32700),
        (frame(b"\"\xff\""), Value::Null, -32700),
        (frame(&[b'['; 100_000]), Value::Null, -32700),
        (b"Content-Length: many\r\n\r\n{}".to_vec(), Value::Null, -32700),
        (frame(b"[]"), Value::Null, -32600),
        (frame(b"7"), Value::Null, -32600),
        (frame(br#"{"jsonrpc":"2.0","id":1}"#), json!(1), -32600),
        (frame(br#"{"jsonrpc":"2.0","id":"a","method":5}"#), json!("a"), -32600),
        (frame(br#"{"jsonrpc":"1.0","id":1,"method":"shutdown"}"#), json!(1), -32600),
        (frame(br#"{"jsonrpc":"2.0","id":[],"method":"shutdown"}"#), Value::Null, -32600),
        (frame(br#"{"jsonrpc":"2.0","id":1.5,"method":"shutdown"}"#), json!(1.5), -32600),
        (frame(br#"{"jsonrpc":"2.0","id":1,"method":"shutdown","params":3}"#), json!(1), -32600),
    ] {
        let replies = exchange(&[&bytes[..], &next].concat());
        let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(99)]);
        assert_eq!(
            (replies[0].get("id"), &replies[0]["error"]["code"]),
            (Some(&id), &json!(code)),
            "{shown}"
        );
        assert_eq!(replies[1], json!({ "jsonrpc": "2.0", "id": 9, "result": null }), "{shown}");
    }
    let stray = frame(br#"{"jsonrpc":"2.0","id":null,"error":{"code":-32700,"message":"?"}}"#);
    assert_eq!(exchange(&stray), [Value::Null; 0]);
}

#[test]
fn a_lone_surrogate_is_one_column() {
    for (text, width) in [
        (&br"\ud83d"[..], 1),
        (br"\uDE00\ud83d\ud83d\ude00", 4),
        (b"\xed\xa0\xbd", 1),
        (br"\\ud83d", 6),
    ] {
        let parts = [
            &br#"{"method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:a","text":"echo \""#[..],
            text,
            br#"\"; fi"}}}"#,
        ];
        let replies = exchange(&frame(&parts.concat()));
        assert_eq!(
            replies[0]["params"]["diagnostics"][0]["range"],
            range(0, 9 + width, 11 + width)
        );
    }
}

#[test]
fn a_plain_client_gets_only_what_it_understands() {
    let mut editor = Editor::spawn();
    let offered =
        editor.initialize_with(json!({ "workspace": { "applyEdit": true } }))["capabilities"]
            .clone();
    assert_eq!(
        (&offered["renameProvider"], &offered["codeActionProvider"]),
        (&json!(true), &json!(true))
    );
    let text = "const A = 1\nproc p {\n  var unused = ‸A\n  call [].append(1)\n}\n";
    let hover = editor.at_cursor("textDocument/hover", "a.ysh", text);
    assert_eq!(hover["contents"], json!({ "kind": "plaintext", "value": "const A: Int" }));
    let outline = editor.request("textDocument/documentSymbol", editor.about("a.ysh"));
    assert_eq!(field(&outline, "name"), ["A", "p", "unused"]);
    assert_eq!(
        (&outline[2]["containerName"], &outline[2]["location"]["uri"]),
        (&json!("p"), &json!(editor.uri("a.ysh")))
    );
    let items = editor.at_cursor("textDocument/completion", "a.ysh", text);
    assert!(items.as_array().unwrap().iter().all(|item| item["kind"].as_u64() <= Some(18)));
    editor.open("a.ysh", &text.replace('‸', ""));
    let unused = editor.diagnostics("a.ysh")[0].clone();
    assert_eq!((&unused["code"], unused.get("tags")), (&json!("unused-variable"), None));

    let command = editor.actions("a.ysh", range(3, 0, 99), "quickfix")[0].clone();
    assert_eq!(command["command"], offered["executeCommandProvider"]["commands"][0]);
    editor.send_request("workspace/executeCommand", command);
    let edit = &editor.wait_for("workspace/applyEdit")["edit"];
    assert!(editor.applied("a.ysh", edit).contains("[]->append"));
}

#[test]
fn edits_name_their_version_if_the_client_can_check_it() {
    let mut editor = Editor::spawn();
    editor
        .initialize_with(json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } }));
    editor.sandbox.write("lib.sh", "f() { :; }");
    let changes = &editor.rename("a.sh", ". ./lib.sh; ‸f", "g").unwrap()["documentChanges"];
    assert_eq!(changes[0]["textDocument"], json!({ "uri": editor.uri("a.sh"), "version": 1 }));
    assert_eq!(changes[1]["textDocument"], json!({ "uri": editor.uri("lib.sh"), "version": null }));
}

#[test]
fn code_actions_are_matched_at_dots_and_only_safe_ones_are_preferred() {
    let mut editor = Editor::new();
    editor.open("a.ysh", "call [].append('x'.uper())\n");
    for (only, kinds) in [
        ("", &["quickfix", "quickfix", "source.fixAll"][..]),
        ("source", &["source.fixAll"]),
        ("source.fix", &[]),
        ("quick", &[]),
        ("source.fixAll.other", &[]),
    ] {
        assert_eq!(field(&editor.actions("a.ysh", range(0, 0, 99), only), "kind"), kinds, "{only}");
    }
    editor.open("a.sh", "x=$(echo $1)\necho \"$x\"\n");
    let actions = editor.actions("a.sh", range(0, 0, 99), "");
    assert!(field(&actions, "kind").contains(&"quickfix"), "{actions}");
    for action in actions.as_array().unwrap() {
        assert_eq!((&action["kind"], &action["isPreferred"]), (&json!("quickfix"), &json!(false)));
    }
}

#[test]
fn scripts_of_other_shells_are_left_alone() {
    let mut editor = Editor::new();
    for (name, first_line, is_ours) in [
        ("a.zsh", "", false),
        (".zshrc", "", false),
        ("a.sh", "#!/usr/bin/env zsh", false),
        ("_tool", "#compdef tool", false),
        ("b.zsh", "#!/bin/bash", true),
    ] {
        editor.open(name, &format!("{first_line}\nfor x (a b)   print $x\n"));
        assert_eq!(editor.diagnostics(name) != json!([]), is_ours, "{name}");
        let formatted = editor.try_request("textDocument/formatting", editor.about(name));
        assert_eq!(formatted.ok(), (!is_ours).then_some(Value::Null), "{name}");
    }
}

#[test]
fn files_that_change_on_disk_are_noticed() {
    let mut editor = Editor::spawn();
    editor.initialize_with(
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } }),
    );
    let registration = &editor.wait_for("client/registerCapability")["registrations"][0];
    assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");
    editor.open("a.ysh", "source $_this_dir/sub/lib.ysh\n= f(1)\n");
    assert_eq!(editor.diagnostics("a.ysh").as_array().unwrap().len(), 1);

    editor.sandbox.write("sub/lib.ysh", "func f() { return (1) }");
    editor.report_change("sub/lib.ysh");
    assert_eq!(field(&editor.diagnostics("a.ysh"), "code"), ["arity"]);
    editor.sandbox.write("sub/lib.ysh", "func f(x) { return (x) }");
    editor.notify("textDocument/didSave", editor.about("a.ysh"));
    assert_eq!(editor.diagnostics("a.ysh"), json!([]));
    fs::remove_dir_all(editor.sandbox.path().join("sub")).unwrap();
    editor.report_change("sub");
    assert_eq!(editor.diagnostics("a.ysh").as_array().unwrap().len(), 1);
}

#[test]
fn an_edit_checks_only_its_file_and_those_that_load_it() {
    let mut editor = Editor::new();
    editor.sandbox.write("disk.ysh", "func g(x) { return (x) }");
    editor.open("lib.ysh", "func f(x) { return (x) }");
    editor.open("other.ysh", "source $_this_dir/disk.ysh\n= g(1)\n");
    editor.open("user.ysh", "source $_this_dir/lib.ysh\n= f(1)\n");
    assert_eq!(editor.diagnostics("user.ysh"), json!([]));
    // If the other script were analysed again, it would see this and report it before the user.
    editor.sandbox.write("disk.ysh", "func g() { return (1) }");
    editor.edit("lib.ysh", range(0, 8, 8), ", y");
    for name in ["lib.ysh", "user.ysh"] {
        assert_eq!(editor.wait_for("textDocument/publishDiagnostics")["uri"], editor.uri(name));
    }
}

#[test]
fn workspace_folders_come_and_go() {
    let (mut editor, other) = (Editor::new(), Sandbox::new());
    other.write("a.sh", "elsewhere() { :; }");
    let folders = json!([{ "uri": format!("file://{}", other.path().display()), "name": "other" }]);
    for (change, expected) in [("added", &["elsewhere"][..]), ("removed", &[])] {
        editor
            .notify("workspace/didChangeWorkspaceFolders", json!({ "event": { change: folders } }));
        let found = editor.request("workspace/symbol", json!({ "query": "" }));
        assert_eq!(field(&found, "name"), expected);
    }
}

#[test]
fn the_projects_settings_are_honoured() {
    let mut editor = Editor::new();
    let text = "proc p {\n  var unused = 1\n}\n";
    editor.open("a.ysh", text);
    assert_eq!(field(&editor.diagnostics("a.ysh"), "code"), ["unused-variable"]);
    editor.sandbox.write("ysh.toml", "[lint]\nallow = ['unused-variable']\n");
    editor.report_change("ysh.toml");
    assert_eq!(editor.diagnostics("a.ysh"), json!([]));

    editor
        .sandbox
        .write("ysh.toml", "exclude = ['vendor']\n")
        .write("vendor/c.ysh", "source $_this_dir/../a.ysh; p");
    editor.open("vendor/b.ysh", "var   = \n");
    assert_eq!(editor.diagnostics("vendor/b.ysh"), json!([]));
    assert_eq!(editor.request("textDocument/formatting", editor.about("vendor/b.ysh")), json!([]));
    let edit = editor.rename("a.ysh", &text.replace("c p", "c ‸p"), "q").unwrap();
    assert!(editor.applied("vendor/c.ysh", &edit).ends_with("; q"));

    editor.sandbox.write("ysh.toml", "[lint]\nalow = []\n");
    editor.report_change("ysh.toml");
    let message = editor.wait_for("window/showMessage")["message"].to_string();
    assert!(message.contains("ysh.toml:2") && message.contains("alow"), "{message}");
}

#[test]
fn the_editors_indent_applies_unless_the_project_has_one() {
    let mut editor = Editor::new();
    editor.sandbox.write("set/ysh.toml", "[format]\nindent = 3\n");
    for (name, spaces, indent) in
        [("a.ysh", true, "    "), ("a.ysh", false, "\t"), ("set/a.ysh", false, "   ")]
    {
        editor.open(name, "proc p {\necho\n}\n");
        let mut params = editor.about(name);
        params["options"] = json!({ "tabSize": 4, "insertSpaces": spaces });
        let edits = editor.request("textDocument/formatting", params);
        assert_eq!(edits[0]["newText"], format!("{indent}echo\n"));
    }
}
