//! `set -x`: the classic trace of bash, and YSH's rich trace. Callers test `Opt::XTrace` first.

use bstr::ByteSlice;
use ysh_value::{Str, Value};

use crate::base::error::Result;
use crate::base::options::Opt;
use crate::base::quote;
use crate::eval::Interp;
use crate::host::{Fd, Pid, STDERR};

/// The default values of `PS4`.
pub(crate) const CLASSIC_PREFIX: &str = "+ ";
pub(crate) const RICH_PREFIX: &str = "${SHX_indent}${SHX_punct}${SHX_pid_str} ";

#[derive(Default)]
pub(crate) struct State {
    /// The depth of the rich trace.
    indent: usize,
    /// How often the classic trace repeats the first character of `PS4`.
    repeats: usize,
    /// The mark of the redirects of a command whose bindings and words are still to be traced.
    unseen_redirects: Option<usize>,
}

/// The classic trace.
impl Interp {
    fn traces_classically(&self) -> bool {
        !self.options.has(Opt::NoXtraceOsh) && !self.options.has(Opt::XtraceRich)
    }

    pub(super) fn quote_traced(&mut self, word: &[u8], out: &mut Vec<u8>) {
        if self.language().is_bash() {
            self.quoter().traced(word, out);
        } else {
            quote::word_if_needed(word, out);
        }
    }

    /// `set -v`: the text of a command as it was read.
    pub(super) fn trace_input(&mut self, text: &[u8]) {
        let end: &[u8] = if text.is_empty() || text.ends_with(b"\n") { b"" } else { b"\n" };
        self.write_to(STDERR, &[text, end].concat()).ok();
    }

    /// A simple command's words, before the command is looked up.
    pub(super) fn trace_words(&mut self, argv: &[Str]) {
        if self.traces_classically() {
            let text = joined(b"", argv, |word, out| self.quote_traced(word, out));
            self.trace_line('+', &text);
        }
        self.trace.unseen_redirects = None;
    }

    /// Runs `body`, which applies a command's redirects and then traces its bindings and words.
    /// The trace goes where it went before, so that `$(a=1 command 2>&1)` does not capture it.
    #[cold]
    pub(super) fn trace_past_redirects<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        self.trace.unseen_redirects = self.traces_classically().then(|| self.descriptors.mark());
        let result = body(self);
        self.trace.unseen_redirects = None;
        result
    }

    /// The text of `(( ))`, `[[ ]]`, `for` or `case`.
    pub(super) fn trace_text(&mut self, text: &[u8]) {
        if !self.options.has(Opt::NoXtraceOsh) {
            self.trace_line('+', text);
        }
    }

    pub(super) fn trace_assignment(&mut self, target: &[u8], appends: bool, value: &[u8]) {
        let mut text = [target, if appends { b"+=" } else { b"=" }].concat();
        if !value.is_empty() {
            self.quote_traced(value, &mut text);
        }
        self.trace_text(&text);
    }

    /// `break`, `continue`, `return` or `exit`, with its number.
    pub(crate) fn trace_control_flow(&mut self, keyword: &str, argument: i32) {
        if self.options.has(Opt::XtraceRich) {
            self.trace_line('+', format!("{keyword} {argument}").as_bytes());
        }
    }
}

/// The rich trace.
impl Interp {
    fn trace_richly(&mut self, punctuation: char, label: &str, argv: &[Str]) {
        if self.options.has(Opt::XtraceRich) {
            self.trace_line(punctuation, &joined(label.as_bytes(), argv, quote::word));
        }
    }

    /// A builtin is about to run. Those that run code or leave it have lines of their own.
    pub(super) fn trace_builtin(&mut self, argv: &[Str]) {
        const SELF_TRACING: [&str; 9] =
            ["eval", "source", ".", "use", "wait", "break", "continue", "return", "exit"];
        if argv.first().is_some_and(|name| !SELF_TRACING.iter().any(|it| name == it)) {
            self.trace_richly('.', "builtin", argv);
        }
    }

    /// This process is about to become a program.
    pub(super) fn trace_exec(&mut self, argv: &[Str]) {
        self.trace_richly('.', "exec", argv);
    }

    /// A child has started: a `command` with its words, a `command sub`, a `part` and so on.
    pub(super) fn trace_process_start(&mut self, label: &str, pid: Pid, argv: &[Str]) {
        let colon = if argv.is_empty() { "" } else { ":" };
        self.trace_richly('|', &format!("{label} {pid}{colon}"), argv);
    }

    pub(super) fn trace_process_end(&mut self, pid: Pid, status: i32) {
        self.trace_richly(';', &format!("process {pid}: status {status}"), &[]);
    }

    /// Called in the child after each fork, whether or not tracing is on.
    pub(super) fn trace_enter_subshell(&mut self, is_substitution: bool) {
        self.trace.indent += 1;
        self.trace.unseen_redirects = None;
        self.trace.repeats += usize::from(is_substitution);
    }

    /// Runs `body` between `> label argv` and `< label name`, as for `proc`, `eval`, `source`,
    /// `use`, `pipeline` and `wait`. It is called whether or not tracing is on.
    #[inline(always)]
    pub(crate) fn trace_nested<T>(
        &mut self,
        label: &str,
        argv: &[Str],
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let is_traced = self.options.has(Opt::XTrace);
        if is_traced {
            self.enter_traced(label, argv);
        }
        let result = body(self);
        if is_traced {
            self.leave_traced(label, argv);
        }
        result
    }

    #[cold]
    fn enter_traced(&mut self, label: &str, argv: &[Str]) {
        self.trace_richly('>', label, argv);
        self.trace.indent += 1;
        self.trace.repeats += usize::from(matches!(label, "eval" | "source"));
    }

    #[cold]
    fn leave_traced(&mut self, label: &str, argv: &[Str]) {
        self.trace.indent -= 1;
        self.trace.repeats -= usize::from(matches!(label, "eval" | "source"));
        if self.options.has(Opt::XTrace) {
            self.trace_richly('<', label, &argv[..argv.len().min(1)]);
        }
    }
}

impl Interp {
    fn trace_line(&mut self, punctuation: char, text: &[u8]) {
        let line = [&self.trace_prefix(punctuation), text, b"\n"].concat();
        let chosen = self.env_setting("BASH_XTRACEFD");
        let fd = chosen.and_then(|text| text.to_str().ok()?.parse::<Fd>().ok());
        // A trace that cannot be written must not change what the script does.
        if fd.is_none_or(|fd| !self.write_trace(fd, &line)) {
            self.write_trace(STDERR, &line);
        }
    }

    fn write_trace(&mut self, fd: Fd, line: &[u8]) -> bool {
        let unseen = self.trace.unseen_redirects;
        let fd = unseen.map_or(Some(fd), |mark| self.descriptors.as_it_was(mark, fd));
        fd.is_some_and(|fd| self.write_to(fd, line).is_ok())
    }

    fn trace_prefix(&mut self, punctuation: char) -> Vec<u8> {
        let is_rich = self.options.has(Opt::XtraceRich);
        let default = (self.language().started_as_ysh()).then(|| RICH_PREFIX.into());
        let template = self.env_setting("PS4").or(default).unwrap_or_default();
        let prefix = match template.find_byteset(b"$`\\") {
            Some(_) => self.expand_trace_prefix(&template, punctuation),
            None => template,
        };
        let first = &prefix[..bstr::decode_utf8(&prefix).1];
        [&first.repeat(if is_rich { 0 } else { self.trace.repeats }), &prefix[..]].concat()
    }

    /// Expanding `PS4` is not traced, and leaves no mark on the traced command.
    fn expand_trace_prefix(&mut self, template: &Str, punctuation: char) -> Str {
        let pid = self.host.pid().ok().filter(|&pid| Some(pid) != self.shell_pid());
        let indent = if self.options.has(Opt::XtraceRich) { self.trace.indent } else { 0 };
        let parts = [
            ("SHX_indent", "  ".repeat(indent)),
            ("SHX_punct", punctuation.to_string()),
            ("SHX_pid_str", pid.map_or_else(String::new, |pid| format!(" {pid}"))),
        ];
        let mut parts =
            parts.map(|(name, text)| (Str::from(name), Value::Str(text.into()))).to_vec();
        // The prompt is code of its own, but these must describe the traced command.
        for name in ["LINENO", "BASH_SOURCE"].into_iter().filter(|name| template.contains_str(name))
        {
            let var = self.var(name.as_bytes());
            parts.push((name.into(), self.get_var(var).unwrap_or_default()));
        }
        let saved = (self.status, self.span, self.exec.substitution_status);
        let was_tracing = self.options.has(Opt::XTrace);
        self.options.set(Opt::XTrace, false);
        let expanded = self.with_variables(&parts, |interp| interp.expand_prompt(template));
        let prefix = expanded.unwrap_or_else(|fault| {
            self.report(fault);
            template.clone()
        });
        self.options.set(Opt::XTrace, was_tracing);
        (self.status, self.span, self.exec.substitution_status) = saved;
        prefix
    }
}

fn joined(label: &[u8], words: &[Str], mut quote: impl FnMut(&[u8], &mut Vec<u8>)) -> Vec<u8> {
    let mut text = label.to_vec();
    for word in words {
        text.extend((!text.is_empty()).then_some(b' '));
        quote(word, &mut text);
    }
    text
}
