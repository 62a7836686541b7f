//! The documentation of one builtin, func, method, option, keyword or variable.

use super::option_examples;
use super::options::Opt;

/// What an [`Entry`] describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A builtin command.
    Builtin,
    /// A builtin func.
    Func,
    /// A method, named with its receiver and arrow: `Str.split`, `List->append`, `io.time`.
    Method,
    /// An option of `set` or `shopt`.
    Option,
    /// A reserved word.
    Keyword,
    /// A variable that the shell provides.
    Variable,
}

/// The documentation of one name.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    kind: Kind,
    name: &'static str,
    text: &'static str,
}

impl Entry {
    pub(crate) const fn new(kind: Kind, name: &'static str, text: &'static str) -> Self {
        Self { kind, name, text }
    }

    /// What it describes.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The name that `help` takes.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// How it is called or written.
    pub fn signature(&self) -> &'static str {
        if self.kind == Kind::Option { self.name } else { head(self.text, b'\n') }
    }

    /// The prose.
    pub fn help(&self) -> &'static str {
        if self.kind == Kind::Option { self.text } else { self.sections().0.trim() }
    }

    /// The example, with no indentation. It is empty for an option whose effect no script can show.
    pub fn example(&self) -> String {
        if let Some(option) = Opt::named(self.name.as_bytes()).filter(|_| self.kind == Kind::Option)
        {
            return option_examples::example(option);
        }
        let lines = self.sections().1.trim_start_matches('\n').trim_end().lines();
        lines.flat_map(|line| [line.strip_prefix("    ").unwrap_or(line), "\n"]).collect()
    }

    fn sections(&self) -> (&'static str, &'static str) {
        let body = self.text.split_once('\n').map_or("", |(_, body)| body);
        body.split_at(body.find("\n\n    ").unwrap_or(body.len()))
    }
}

/// The text before the first `stop` or newline.
pub(crate) const fn head(text: &'static str, stop: u8) -> &'static str {
    let bytes = text.as_bytes();
    let mut end = 0;
    while end < bytes.len() && bytes[end] != stop && bytes[end] != b'\n' {
        end += 1;
    }
    text.split_at(end).0
}
