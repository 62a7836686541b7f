//! The life of a session, and which code answers which message.

use std::ops::ControlFlow;
use std::rc::Rc;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use super::client::Client;
use super::document::Due;
use super::workspace::{Script, Workspace};
use super::{
    Refusal, Reply, actions, completion, diagnostics, folding, formatting, highlight, hints, hover,
    navigation, rename, signature,
};
use crate::settings::Fault;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Uninitialized,
    Running,
    ShutDown,
}

#[derive(Default)]
pub(super) struct Server {
    phase: Phase,
    client: Client,
    workspace: Workspace,
    published: diagnostics::Published,
    /// The mistakes in settings files that the user has been shown.
    shown: Vec<Fault>,
    /// Whether a document has been analysed again because a file that it loads has changed.
    needs_refresh: bool,
    requests_sent: i32,
    /// What is waiting to be sent.
    pub(super) outbox: Vec<Message>,
}

impl Server {
    pub(super) fn exit_status(&self) -> i32 {
        i32::from(self.phase != Phase::ShutDown)
    }

    /// Checks one document that is at least that due, and says whether there was one.
    pub(super) fn check_next(&mut self, due: Due) -> bool {
        let Some((uri, script)) = self.workspace.take_due(due) else {
            if due == Due::WhenIdle && std::mem::take(&mut self.needs_refresh) {
                self.refresh_views();
            }
            return false;
        };
        self.needs_refresh |= due == Due::WhenIdle;
        let news = self.published.update(&self.client, &uri, script.as_deref());
        self.outbox.extend(news.map(Message::from));
        for fault in self.workspace.faults.take() {
            if !self.shown.contains(&fault) {
                const ERROR: u8 = 1;
                let params = json!({ "type": ERROR, "message": fault.to_string() });
                self.outbox.push(Notification::new("window/showMessage".into(), params).into());
                self.shown.push(fault);
            }
        }
        true
    }

    fn refresh_views(&mut self) {
        for view in ["semanticTokens", "inlayHint"] {
            if self.client.has(&format!("workspace/{view}/refreshSupport")) {
                self.ask(&format!("workspace/{view}/refresh"), Value::Null);
            }
        }
    }

    /// Sends a request whose answer does not matter.
    fn ask(&mut self, method: &str, params: Value) {
        self.requests_sent = self.requests_sent.wrapping_add(1);
        self.outbox.push(Request::new(self.requests_sent.into(), method.into(), params).into());
    }

    pub(super) fn answer(&mut self, request: Request) {
        let response = match self.reply(&request.method, &request.params) {
            Ok(result) => Response::new_ok(request.id, result),
            Err(refusal) => Response::new_err(request.id, refusal.code as i32, refusal.message),
        };
        self.outbox.push(response.into());
    }

    fn reply(&mut self, method: &str, params: &Value) -> Reply {
        match (self.phase, method) {
            (Phase::Uninitialized, "initialize") => {
                self.phase = Phase::Running;
                (self.client, self.workspace) = (Client::new(params), Workspace::new(params));
                Ok(capabilities(&self.client))
            }
            (Phase::Uninitialized, _) => {
                Err(Refusal::new(ErrorCode::ServerNotInitialized, "send initialize first"))
            }
            (Phase::ShutDown, _) => {
                Err(Refusal::new(ErrorCode::InvalidRequest, "the server has shut down"))
            }
            (Phase::Running, "initialize") => {
                Err(Refusal::new(ErrorCode::InvalidRequest, "already initialized"))
            }
            (Phase::Running, "shutdown") => {
                while self.check_next(Due::WhenIdle) {}
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, "workspace/executeCommand") => {
                let edit = actions::edit_of_command(params)?;
                self.ask("workspace/applyEdit", json!({ "edit": edit }));
                Ok(Value::Null)
            }
            (Phase::Running, "workspace/symbol") => Ok(navigation::search(
                &self.workspace,
                params["query"].as_str().unwrap_or_default(),
            )),
            (Phase::Running, _) => {
                let handler =
                    method.strip_prefix("textDocument/").and_then(handler).ok_or_else(|| {
                        Refusal::new(ErrorCode::MethodNotFound, format!("no such method: {method}"))
                    })?;
                let Some(script) = self.workspace.script(params)? else { return Ok(Value::Null) };
                handler(&Query { client: &self.client, workspace: &self.workspace, script, params })
            }
        }
    }

    /// Breaks with the exit status when the session is over.
    pub(super) fn notice(&mut self, notification: &Notification) -> ControlFlow<i32> {
        if notification.method == "exit" {
            return ControlFlow::Break(self.exit_status());
        }
        if self.phase == Phase::Running
            && let Err(refusal) = self.take_note(&notification.method, &notification.params)
        {
            super::log(format_args!("{}: {}", notification.method, refusal.message));
        }
        ControlFlow::Continue(())
    }

    fn take_note(&mut self, method: &str, params: &Value) -> Result<(), Refusal> {
        match method {
            "initialized" => self.watch_files(),
            "textDocument/didOpen" => self.workspace.open(params)?,
            "textDocument/didChange" => self.workspace.change(params)?,
            "textDocument/didClose" => {
                let news = self.published.update(&self.client, self.workspace.close(params)?, None);
                self.outbox.extend(news.map(Message::from));
            }
            "textDocument/didSave" => self.workspace.check_disk(),
            "workspace/didChangeWatchedFiles" => self.workspace.files_changed(&params["changes"]),
            "workspace/didChangeWorkspaceFolders" => {
                self.workspace.change_folders(&params["event"])
            }
            _ => {}
        }
        Ok(())
    }

    fn watch_files(&mut self) {
        const METHOD: &str = "workspace/didChangeWatchedFiles";
        if self.client.has("workspace/didChangeWatchedFiles/dynamicRegistration") {
            // A script may load a file of any name.
            let options = json!({ "watchers": [{ "globPattern": "**/*" }] });
            let watch = json!({ "id": METHOD, "method": METHOD, "registerOptions": options });
            self.ask("client/registerCapability", json!({ "registrations": [watch] }));
        }
    }
}

/// A request about one document.
pub(super) struct Query<'a> {
    pub client: &'a Client,
    pub workspace: &'a Workspace,
    pub script: &'a Rc<Script>,
    pub params: &'a Value,
}

impl Query<'_> {
    pub fn cursor(&self) -> Result<ysh_syntax::TextSize, Refusal> {
        self.script.text.offset(&self.params["position"])
    }

    pub fn range(&self) -> Result<ysh_syntax::TextRange, Refusal> {
        self.script.text.span(&self.params["range"])
    }
}

fn handler(method: &str) -> Option<fn(&Query<'_>) -> Reply> {
    Some(match method {
        "codeAction" => actions::actions,
        "completion" => completion::complete,
        "definition" => navigation::definition,
        "documentHighlight" => navigation::highlights,
        "documentSymbol" => navigation::outline,
        "foldingRange" => folding::ranges,
        "formatting" => formatting::format,
        "hover" => hover::hover,
        "inlayHint" => hints::types,
        "prepareRename" => rename::prepare,
        "references" => navigation::references,
        "rename" => rename::rename,
        "semanticTokens/full" => highlight::tokens,
        "signatureHelp" => signature::help,
        _ => return None,
    })
}

fn capabilities(client: &Client) -> Value {
    const INCREMENTAL: u8 = 2;
    let mut capabilities = json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
        "codeActionProvider": true,
        "completionProvider": { "triggerCharacters": completion::TRIGGERS },
        "definitionProvider": true,
        "documentFormattingProvider": true,
        "documentHighlightProvider": true,
        "documentSymbolProvider": true,
        "foldingRangeProvider": true,
        "hoverProvider": true,
        "inlayHintProvider": true,
        "referencesProvider": true,
        "renameProvider": true,
        "semanticTokensProvider": { "legend": highlight::legend(), "full": true },
        "signatureHelpProvider": { "triggerCharacters": ["(", ","], "retriggerCharacters": [";", " "] },
        "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        "workspaceSymbolProvider": true,
    });
    if client.takes_code_actions() {
        capabilities["codeActionProvider"] = json!({ "codeActionKinds": actions::KINDS });
    } else {
        capabilities["executeCommandProvider"] = json!({ "commands": [actions::APPLY] });
    }
    if client.has("textDocument/rename/prepareSupport") {
        capabilities["renameProvider"] = json!({ "prepareProvider": true });
    }
    let version = env!("CARGO_PKG_VERSION");
    json!({ "serverInfo": { "name": "ysh", "version": version }, "capabilities": capabilities })
}
