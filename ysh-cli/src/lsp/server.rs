//! The life of a session, and which code answers which message.

use std::ops::ControlFlow;

use lsp_server::{ErrorCode, Notification, Request, Response};
use serde_json::{Value, json};

use super::workspace::{Script, Workspace};
use super::{Refusal, Reply, completion, diagnostics, highlight, hover, navigation, rename};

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
    workspace: Workspace,
    published: diagnostics::Published,
}

impl Server {
    pub(super) fn exit_status(&self) -> i32 {
        i32::from(self.phase != Phase::ShutDown)
    }

    /// The diagnostics that have changed since the last call.
    pub(super) fn diagnostics(&mut self) -> Vec<Notification> {
        self.published.update(&self.workspace)
    }

    pub(super) fn answer(&mut self, request: Request) -> Response {
        match self.reply(&request.method, &request.params) {
            Ok(result) => Response::new_ok(request.id, result),
            Err(refusal) => Response::new_err(request.id, refusal.code as i32, refusal.message),
        }
    }

    fn reply(&mut self, method: &str, params: &Value) -> Reply {
        match (self.phase, method) {
            (Phase::Uninitialized, "initialize") => {
                self.phase = Phase::Running;
                self.workspace = Workspace::new(params);
                Ok(capabilities())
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
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => query(&self.workspace, method, params),
        }
    }

    /// Breaks with the exit status when the session is over.
    pub(super) fn notice(&mut self, notification: &Notification) -> ControlFlow<i32> {
        let (workspace, params) = (&mut self.workspace, &notification.params);
        let outcome = match notification.method.as_str() {
            "exit" => return ControlFlow::Break(self.exit_status()),
            _ if self.phase != Phase::Running => Ok(()),
            "textDocument/didOpen" => workspace.open(params),
            "textDocument/didChange" => workspace.change(params),
            "textDocument/didClose" => workspace.close(params),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                workspace.forget_analyses();
                Ok(())
            }
            _ => Ok(()),
        };
        if let Err(refusal) = outcome {
            super::log(format_args!("{}: {}", notification.method, refusal.message));
        }
        ControlFlow::Continue(())
    }
}

fn query(workspace: &Workspace, method: &str, params: &Value) -> Reply {
    let script = || workspace.script(params);
    let cursor = || Ok((script()?, script()?.text.offset(&params["position"])?));
    match method {
        "textDocument/codeAction" => diagnostics::actions(script()?, params),
        "textDocument/completion" => {
            cursor().map(|(script, at)| completion::complete(workspace, script, at))
        }
        "textDocument/definition" => {
            cursor().map(|(script, at)| navigation::definition(workspace, script, at))
        }
        "textDocument/documentHighlight" => {
            cursor().map(|(script, at)| navigation::highlights(script, at))
        }
        "textDocument/documentSymbol" => Ok(navigation::outline(script()?)),
        "textDocument/formatting" => format(script()?),
        "textDocument/hover" => cursor().map(|(script, at)| hover::hover(script, at)),
        "textDocument/prepareRename" => {
            cursor().and_then(|(script, at)| rename::prepare(workspace, script, at))
        }
        "textDocument/references" => {
            let with_definition = params["context"]["includeDeclaration"] != false;
            cursor()
                .map(|(script, at)| navigation::references(workspace, script, at, with_definition))
        }
        "textDocument/rename" => {
            let name = params["newName"].as_str().ok_or_else(|| Refusal::missing("newName"))?;
            cursor().and_then(|(script, at)| rename::rename(workspace, script, at, name))
        }
        "textDocument/semanticTokens/full" => Ok(highlight::tokens(script()?)),
        "workspace/symbol" => {
            Ok(navigation::search(workspace, params["query"].as_str().unwrap_or_default()))
        }
        _ => Err(Refusal::new(ErrorCode::MethodNotFound, format!("no such method: {method}"))),
    }
}

fn format(script: &Script) -> Reply {
    let text = &script.text;
    match ysh_syntax::format(text.bytes(), script.options) {
        Ok(formatted) => Ok(text.edit_into(&formatted).into_iter().collect()),
        Err(errors) => {
            let first = errors
                .first()
                .map(|error| format!(": line {}: {error}", text.locate(error.range.start()).0 + 1));
            Err(Refusal::failed(format!("cannot format{}", first.unwrap_or_default())))
        }
    }
}

fn capabilities() -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "serverInfo": { "name": "ysh", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
            "codeActionProvider": { "codeActionKinds": [diagnostics::QUICK_FIX, diagnostics::FIX_ALL] },
            "completionProvider": { "triggerCharacters": [".", ">", "$", "@"] },
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": { "prepareProvider": true },
            "semanticTokensProvider": { "legend": highlight::legend(), "full": true },
            "workspaceSymbolProvider": true,
        },
    })
}
