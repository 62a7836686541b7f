//! The language server: one thread that reads a message, answers it, and runs no script.
//!
//! Messages are plain JSON values. Typed ones for the whole protocol would be most of a megabyte
//! that every run of the shell has to load.

mod completion;
mod diagnostics;
mod highlight;
mod hover;
mod names;
mod navigation;
mod programs;
mod rename;
mod server;
mod text;
mod uri;
mod workspace;

use std::io::{self, BufReader, Stdin};
use std::ops::ControlFlow;
use std::os::fd::AsFd;

use lsp_server::{ErrorCode, Message};
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};

use crate::console;
use server::Server;

/// Why a request has no answer. The editor shows the message.
struct Refusal {
    code: ErrorCode,
    message: String,
}

type Reply = Result<serde_json::Value, Refusal>;

impl Refusal {
    fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    fn failed(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::RequestFailed, message)
    }

    fn missing(parameter: &str) -> Self {
        Self::new(ErrorCode::InvalidParams, format!("'{parameter}' is missing or malformed"))
    }
}

/// Serves one client on standard input and output, and returns the exit status.
pub(crate) fn serve() -> i32 {
    run().unwrap_or_else(|error| {
        log(error);
        1
    })
}

fn run() -> io::Result<i32> {
    // At least as large as the buffer inside `Stdin`, which is then passed by and hides no input.
    let mut input = BufReader::with_capacity(1 << 16, io::stdin());
    let mut server = Server::default();
    loop {
        let message = match Message::read(&mut input) {
            Ok(Some(message)) => Some(message),
            Ok(None) => return publish(&mut server).map(|()| server.exit_status()),
            Err(error) if error.kind() == io::ErrorKind::InvalidData => {
                log(error);
                None
            }
            Err(error) => return Err(error),
        };
        let is_edit = matches!(&message, Some(Message::Notification(it)) if it.method == "textDocument/didChange");
        if !is_edit {
            publish(&mut server)?;
        }
        match message {
            Some(Message::Request(request)) => send(server.answer(request))?,
            Some(Message::Notification(notification)) => {
                if let ControlFlow::Break(status) = server.notice(&notification) {
                    return Ok(status);
                }
            }
            Some(Message::Response(_)) | None => {}
        }
        // While edits keep arriving, checking each would only fall further behind.
        if !(is_edit && has_more(&input)) {
            publish(&mut server)?;
        }
    }
}

fn publish(server: &mut Server) -> io::Result<()> {
    server.diagnostics().into_iter().try_for_each(send)
}

fn has_more(input: &BufReader<Stdin>) -> bool {
    let mut waiting = [PollFd::new(input.get_ref().as_fd(), PollFlags::POLLIN)];
    !input.buffer().is_empty() || poll(&mut waiting, PollTimeout::ZERO).is_ok_and(|ready| ready > 0)
}

fn send(message: impl Into<Message>) -> io::Result<()> {
    let mut bytes = Vec::new();
    message.into().write(&mut bytes)?;
    console::out(&bytes)
}

/// Editors keep a server's standard error in a log.
fn log(problem: impl std::fmt::Display) {
    _ = console::err(format!("ysh --lsp: {problem}\n").as_bytes());
}

/// The items of what should be an array.
fn items(array: &serde_json::Value) -> impl Iterator<Item = &serde_json::Value> {
    array.as_array().into_iter().flatten()
}
