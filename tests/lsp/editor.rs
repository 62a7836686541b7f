//! A client of the language server.

use std::collections::HashMap;
use std::io::BufReader;
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{fs, thread};

use lsp_server::{Message, Notification, Request, ResponseError};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::{Value, json};

use crate::support::{Sandbox, YSH};

/// Marks the cursor in a test's text.
const CURSOR: char = '‸';

pub struct Editor {
    pub sandbox: Sandbox,
    input: ChildStdin,
    server: Child,
    output: Receiver<Message>,
    /// The text of each document as it was opened.
    texts: HashMap<String, String>,
    version: u32,
}

/// A range within one line.
pub fn range(line: usize, start: usize, end: usize) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

impl Editor {
    /// A server whose workspace is a fresh scratch folder.
    pub fn new() -> Self {
        let mut editor = Self::spawn();
        editor.initialize();
        editor
    }

    pub fn spawn() -> Self {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command(YSH);
        let mut server =
            command.arg("--lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut stdout = BufReader::new(server.stdout.take().unwrap());
        let (sender, output) = mpsc::channel();
        thread::spawn(move || {
            while Message::read(&mut stdout).unwrap().is_some_and(|it| sender.send(it).is_ok()) {}
        });
        let input = server.stdin.take().unwrap();
        Self { sandbox, input, server, output, texts: HashMap::new(), version: 0 }
    }

    /// Starts the session as an editor that understands most things.
    pub fn initialize(&mut self) -> Value {
        let parameters = json!({ "parameterInformation": { "labelOffsetSupport": true } });
        self.initialize_with(json!({ "textDocument": {
            "codeAction": { "codeActionLiteralSupport": {}, "isPreferredSupport": true },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "rename": { "prepareSupport": true },
            "signatureHelp": { "signatureInformation": parameters },
        } }))
    }

    pub fn initialize_with(&mut self, capabilities: Value) -> Value {
        let params = json!({ "rootUri": self.uri(""), "capabilities": capabilities });
        let result = self.request("initialize", params);
        self.notify("initialized", json!({}));
        result
    }

    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }

    pub fn uri(&self, name: &str) -> String {
        const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'#');
        format!(
            "file://{}",
            utf8_percent_encode(self.sandbox.path().join(name).to_str().unwrap(), ESCAPED)
        )
    }

    /// The parameters that name a document.
    pub fn about(&self, name: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri(name) } })
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params)).write(&mut self.input).unwrap();
    }

    pub fn report_change(&mut self, name: &str) {
        let changes = json!([{ "uri": self.uri(name), "type": 2 }]);
        self.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
    }

    /// The parameters of the server's next request or notification with that method.
    pub fn wait_for(&mut self, method: &str) -> Value {
        loop {
            match self.receive() {
                Message::Request(it) if it.method == method => return it.params,
                Message::Notification(it) if it.method == method => return it.params,
                _ => {}
            }
        }
    }

    pub fn actions(&mut self, name: &str, range: Value, only: &str) -> Value {
        let mut params = self.about(name);
        params["range"] = range;
        params["context"] = json!({ "diagnostics": [], "only": [only] });
        self.request("textDocument/codeAction", params)
    }

    pub fn send_request(&mut self, method: &str, params: Value) {
        Message::from(Request::new(1.into(), method.into(), params))
            .write(&mut self.input)
            .unwrap();
    }

    pub fn try_request(&mut self, method: &str, params: Value) -> Result<Value, ResponseError> {
        self.send_request(method, params);
        loop {
            if let Message::Response(response) = self.receive() {
                return response.response_result;
            }
        }
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.try_request(method, params).unwrap()
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.version += 1;
        self.texts.insert(name.into(), text.into());
        let item = json!({ "uri": self.uri(name), "languageId": "", "version": self.version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    pub fn edit(&mut self, name: &str, range: Value, text: &str) {
        self.version += 1;
        let document = json!({ "uri": self.uri(name), "version": self.version });
        let changes = json!([{ "range": range, "text": text }]);
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
    }

    /// Opens a text that has a cursor in it, and gives the parameters that name that place.
    pub fn place(&mut self, name: &str, text: &str) -> Value {
        let (before, after) = text.split_once(CURSOR).unwrap();
        self.open(name, &[before, after].concat());
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let mut params = self.about(name);
        params["position"] = json!({ "line": before.matches('\n').count(), "character": column });
        params
    }

    pub fn at_cursor(&mut self, method: &str, name: &str, text: &str) -> Value {
        let params = self.place(name, text);
        self.request(method, params)
    }

    pub fn rename(
        &mut self,
        name: &str,
        text: &str,
        new_name: &str,
    ) -> Result<Value, ResponseError> {
        let mut params = self.place(name, text);
        self.try_request("textDocument/prepareRename", params.clone())?;
        params["newName"] = new_name.into();
        self.try_request("textDocument/rename", params)
    }

    /// Waits for the next diagnostics of a document.
    pub fn diagnostics(&mut self, name: &str) -> Value {
        self.diagnostics_of(&self.uri(name))
    }

    pub fn diagnostics_of(&mut self, uri: &str) -> Value {
        loop {
            if let Message::Notification(notification) = self.receive()
                && notification.params["uri"] == uri
            {
                return notification.params["diagnostics"].clone();
            }
        }
    }

    /// What a workspace edit makes of a file.
    pub fn applied(&self, name: &str, edit: &Value) -> String {
        let on_disk = || fs::read_to_string(self.sandbox.path().join(name)).unwrap();
        let mut units: Vec<u16> =
            self.texts.get(name).cloned().unwrap_or_else(on_disk).encode_utf16().collect();
        for edit in edit["changes"][self.uri(name)].as_array().into_iter().flatten().rev() {
            let [start, end] = ["start", "end"].map(|side| {
                let [line, column] = ["line", "character"]
                    .map(|key| edit["range"][side][key].as_u64().unwrap() as usize);
                units
                    .split_inclusive(|&unit| unit == 10)
                    .take(line)
                    .map(<[u16]>::len)
                    .sum::<usize>()
                    + column
            });
            units.splice(start..end, edit["newText"].as_str().unwrap().encode_utf16());
        }
        String::from_utf16(&units).unwrap()
    }

    /// The time limit only turns a hang into a failure.
    fn receive(&self) -> Message {
        self.output.recv_timeout(Duration::from_secs(90)).unwrap()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.server.kill().and_then(|()| self.server.wait()).ok();
    }
}
