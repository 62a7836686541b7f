//! The language server: one thread that reads a message, answers it, and runs no script.
//!
//! Messages are plain JSON values. Typed ones for the whole protocol would be most of a megabyte
//! that every run of the shell has to load.

mod actions;
mod client;
mod completion;
mod diagnostics;
mod document;
mod folding;
mod formatting;
mod highlight;
mod hints;
mod hover;
mod names;
mod navigation;
mod programs;
mod rename;
mod server;
mod signature;
mod text;
mod transport;
mod uri;
mod workspace;

use std::io::{self, BufReader, Stdin};
use std::ops::ControlFlow;
use std::os::fd::AsFd;

use lsp_server::{ErrorCode, Message};
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};

use crate::console;
use document::Due;
use server::Server;
use transport::Incoming;

/// How long typing in a library must pause before the scripts that load it are checked.
const PAUSE_MS: u8 = 100;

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
        let message = match transport::read(&mut input)? {
            Some(Incoming::Message(message)) => message,
            Some(Incoming::Malformed(response)) => {
                transport::send_json(&response)?;
                check_while_idle(&mut server, &input)?;
                continue;
            }
            None => return check(&mut server, Due::WhenIdle).map(|()| server.exit_status()),
        };
        let is_edit =
            matches!(&message, Message::Notification(it) if it.method == "textDocument/didChange");
        if !is_edit {
            check(&mut server, Due::Now)?;
        }
        match message {
            Message::Request(request) => server.answer(request),
            Message::Notification(notification) => {
                if let ControlFlow::Break(status) = server.notice(&notification) {
                    return Ok(status);
                }
            }
            Message::Response(_) => {}
        }
        // While edits keep arriving, checking each would only fall further behind.
        if !(is_edit && has_more(&input, 0)) {
            check_while_idle(&mut server, &input)?;
        }
    }
}

/// Sends what is waiting, and the diagnostics that are at least that due.
fn check(server: &mut Server, due: Due) -> io::Result<()> {
    flush(server)?;
    while server.check_next(due) {
        flush(server)?;
    }
    flush(server)
}

fn check_while_idle(server: &mut Server, input: &BufReader<Stdin>) -> io::Result<()> {
    check(server, Due::Now)?;
    let mut wait = PAUSE_MS;
    while !has_more(input, std::mem::take(&mut wait)) && server.check_next(Due::WhenIdle) {
        flush(server)?;
    }
    flush(server)
}

fn flush(server: &mut Server) -> io::Result<()> {
    server.outbox.drain(..).try_for_each(transport::send)
}

/// Whether there is input within that many milliseconds.
fn has_more(input: &BufReader<Stdin>, wait: u8) -> bool {
    let mut waiting = [PollFd::new(input.get_ref().as_fd(), PollFlags::POLLIN)];
    !input.buffer().is_empty() || poll(&mut waiting, PollTimeout::from(wait)).is_ok_and(|it| it > 0)
}

/// Editors keep a server's standard error in a log.
fn log(problem: impl std::fmt::Display) {
    _ = console::err(format!("ysh --lsp: {problem}\n").as_bytes());
}

/// The items of what should be an array.
fn items(array: &serde_json::Value) -> impl Iterator<Item = &serde_json::Value> {
    array.as_array().into_iter().flatten()
}
