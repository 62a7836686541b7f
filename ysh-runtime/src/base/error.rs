//! Everything that leaves code early: errors, `exit`, `return`, `break` and `continue`.

use ysh_value::{Dict, Str, Value, ValueError};

use crate::base::diagnostic::DiagnosticKind;
use crate::base::source::{Location, Span};

pub(crate) type Result<T> = std::result::Result<T, Unwind>;

/// The status of an expression that fails, as with a wrong type.
pub(crate) const EXPRESSION_STATUS: i32 = 3;
/// The status of data that cannot be encoded or decoded.
pub(crate) const CODEC_STATUS: i32 = 4;
/// The status of an effect in pure mode.
pub(crate) const IMPURE_STATUS: i32 = 5;

/// Boxed, so that a `Result` costs the path that succeeds one word.
pub(crate) struct Unwind(pub(crate) Box<Cause>);

pub(crate) enum Cause {
    Error(Error),
    Exit(i32),
    /// `return` from a proc, shell function or sourced file.
    Return(i32),
    /// `return (x)` from a func.
    ReturnValue(Value),
    /// Leaves this many loops.
    Break(u32),
    /// Leaves one loop fewer than this, and goes on with the next.
    Continue(u32),
}

/// How far an error reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// The nearest command reports it and fails with its status; the script goes on.
    Command,
    /// It ends the script, unless `try` catches it.
    Script,
    /// The programmer's mistake, such as an undefined variable. It ends the script, even in `try`.
    Mistake,
    /// Like `Script`, for a failed command under `errexit`: silent without `verbose_errexit`.
    ErrExit,
    /// Code that does not parse. `eval` and `source` report it and fail.
    Syntax,
    /// Ctrl-C in an interactive shell: silent, and nothing catches it.
    Interrupt,
    /// An embedder's budget ran out: nothing catches it.
    Budget,
}

/// How bash itself treats an error that would end an OSH script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InBash {
    /// It drops the rest of the top-level command. With `errexit` or in POSIX mode it ends the script.
    Expansion,
    /// The same, but `errexit` does not count.
    Arithmetic,
    /// It only ever drops the command, as `exit 1 2` does.
    Usage,
    /// It ends the script, as `${x?}` does.
    Fatal,
    /// In POSIX mode it ends the script, unless `command` ran the builtin.
    SpecialBuiltin,
}

/// How bash words an error.
#[derive(Clone, Default)]
pub(crate) struct Wording {
    /// Its message, where that is not ours.
    pub(crate) message: Option<String>,
    /// No builtin puts its name in front.
    pub(crate) is_bare: bool,
    /// A builtin has reported it.
    pub(crate) is_from_builtin: bool,
    pub(crate) wants_usage: bool,
    /// The builtin's synopsis, which follows the message.
    pub(crate) usage: Option<String>,
}

#[derive(Clone)]
pub(crate) struct Error {
    pub(crate) reach: Reach,
    /// What an embedder is told, where the reach does not say it.
    kind: Option<DiagnosticKind>,
    pub(crate) in_bash: InBash,
    pub(crate) status: i32,
    pub(crate) message: String,
    pub(crate) wording: Wording,
    pub(crate) hint: Option<String>,
    /// The culprit in the code that raised the error. It becomes `location` as that code is left.
    pub(crate) span: Option<Span>,
    pub(crate) location: Option<Location>,
    /// The calls left so far, the innermost first.
    pub(crate) calls: Vec<(Str, Location)>,
    /// Further entries for `_error`.
    pub(crate) properties: Option<Dict>,
    /// The user has seen the message already.
    pub(crate) is_shown: bool,
    /// It has ended some code that `eval` or `source` ran.
    pub(crate) has_left_eval: bool,
}

impl Error {
    pub(crate) fn new(reach: Reach, status: i32, message: impl Into<String>) -> Self {
        Self {
            reach,
            kind: None,
            in_bash: InBash::Expansion,
            status,
            message: message.into(),
            wording: Wording::default(),
            hint: None,
            span: None,
            location: None,
            calls: Vec::new(),
            properties: None,
            is_shown: false,
            has_left_eval: false,
        }
    }

    pub(crate) fn kind(&self) -> DiagnosticKind {
        match (self.reach, self.kind) {
            (Reach::Syntax, _) => DiagnosticKind::Syntax,
            (Reach::Mistake, _) => DiagnosticKind::Mistake,
            (_, Some(kind)) => kind,
            (Reach::Command | Reach::ErrExit, _) => DiagnosticKind::Command,
            (Reach::Interrupt, _) => DiagnosticKind::Stopped,
            (Reach::Budget, _) => DiagnosticKind::Budget,
            _ if matches!(self.status, EXPRESSION_STATUS | CODEC_STATUS) => DiagnosticKind::Value,
            _ => DiagnosticKind::Other,
        }
    }

    /// Puts a builtin's name before the message.
    pub(crate) fn name_builtin(&mut self, name: &str) {
        let wording = &mut self.wording;
        wording.is_from_builtin = true;
        let own = wording.message.take().unwrap_or_else(|| self.message.clone());
        wording.message = Some(if wording.is_bare { own } else { format!("{name}: {own}") });
        if wording.wants_usage {
            wording.usage = super::bash_usage::usage_line(name);
        }
        self.message = format!("{name}: {}", self.message);
    }

    /// The `usage` field of an error that is meant for the script's user, not for its author.
    pub(crate) fn usage(&self) -> Option<Str> {
        self.properties.as_ref()?.get("usage")?.as_str().cloned()
    }
}

impl Unwind {
    #[cold]
    pub(crate) fn new(reach: Reach, status: i32, message: impl Into<String>) -> Self {
        Cause::Error(Error::new(reach, status, message)).into()
    }

    /// A mistake in the script. It ends it with status 1, and `try` does not catch it.
    pub(crate) fn fatal(message: impl Into<String>) -> Self {
        Self::new(Reach::Mistake, 1, message)
    }

    /// One of the shell's limits is passed. It ends the script with status 1, unless `try` catches it.
    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(Reach::Script, 1, message).of_kind(DiagnosticKind::Limit)
    }

    /// Ends the script with status 3: a value of the wrong type, a missing key, a bad argument.
    pub(crate) fn type_error(message: impl Into<String>) -> Self {
        Self::new(Reach::Script, EXPRESSION_STATUS, message)
    }

    /// Fails the current command with status 1. A builtin's name is put before the message.
    pub(crate) fn failure(message: impl Into<String>) -> Self {
        Self::new(Reach::Command, 1, message)
    }

    /// Fails the current command with status 2. A builtin's name is put before the message.
    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self::new(Reach::Command, 2, message)
    }

    /// For a `break` or `continue` that has reached the edge of a call, a subshell or the script.
    pub(crate) fn stray_jump() -> Self {
        Self::fatal("'break' or 'continue' found no loop in its own proc, func or process")
    }

    pub(crate) fn error(&self) -> Option<&Error> {
        match &*self.0 {
            Cause::Error(error) => Some(error),
            _ => None,
        }
    }

    pub(crate) fn reach(&self) -> Option<Reach> {
        self.error().map(|error| error.reach)
    }

    /// Changes the error, if this is one.
    pub(crate) fn edit(mut self, change: impl FnOnce(&mut Error)) -> Self {
        if let Cause::Error(error) = &mut *self.0 {
            change(error);
        }
        self
    }

    pub(crate) fn in_bash(self, in_bash: InBash) -> Self {
        self.edit(|error| error.in_bash = in_bash)
    }

    /// Gives the message that bash has for this.
    pub(crate) fn worded(self, message: impl Into<String>) -> Self {
        self.edit(|error| error.wording.message = Some(message.into()))
    }

    /// bash does not put the builtin's name before this message.
    pub(crate) fn bare(self) -> Self {
        self.edit(|error| error.wording.is_bare = true)
    }

    /// bash prints the builtin's synopsis after this message.
    pub(crate) fn with_usage(self) -> Self {
        self.edit(|error| error.wording.wants_usage = true)
    }

    /// bash prints the builtin's synopsis instead of this message.
    pub(crate) fn only_usage(self) -> Self {
        self.worded("").bare().with_usage()
    }

    pub(crate) fn of_kind(self, kind: DiagnosticKind) -> Self {
        self.edit(|error| error.kind = Some(kind))
    }

    pub(crate) fn with_status(self, status: i32) -> Self {
        self.edit(|error| error.status = status)
    }

    pub(crate) fn with_hint(self, hint: impl Into<String>) -> Self {
        self.edit(|error| error.hint = Some(hint.into()))
    }

    pub(crate) fn with_properties(self, properties: Dict) -> Self {
        self.edit(|error| error.properties = Some(properties))
    }

    /// Hints at the candidate that `name` may be a misspelling of.
    pub(crate) fn with_near_miss<T: AsRef<[u8]>>(
        self,
        name: &[u8],
        candidates: impl IntoIterator<Item = T>,
    ) -> Self {
        let name = String::from_utf8_lossy(name);
        let allowed = name.len().div_ceil(4).min(3).min(name.len().saturating_sub(1));
        let nearest = candidates
            .into_iter()
            .map(|candidate| String::from_utf8_lossy(candidate.as_ref()).into_owned())
            .filter(|candidate| candidate.len().abs_diff(name.len()) <= allowed && name.len() < 80)
            .map(|candidate| match candidate != name && candidate.eq_ignore_ascii_case(&name) {
                true => (1, candidate),
                false => (strsim::osa_distance(&name, &candidate), candidate),
            })
            .filter(|(distance, _)| (1..=allowed).contains(distance))
            .min();
        match nearest {
            Some((_, candidate)) => self.with_hint(format!("did you mean '{candidate}'?")),
            None => self,
        }
    }

    /// Blames a span of the running code, unless something more exact has been blamed.
    pub(crate) fn at(self, span: Span) -> Self {
        self.edit(|error| {
            error.span.get_or_insert(span);
        })
    }

    /// Makes an error that would fail one command a mistake, which ends the script.
    pub(crate) fn into_fatal(self) -> Self {
        self.change_reach(Reach::Command, Reach::Mistake)
    }

    /// Makes an error that would fail one command end the script, unless `try` catches it.
    pub(crate) fn into_raised(self) -> Self {
        self.change_reach(Reach::Command, Reach::Script)
    }

    /// Makes a mistake fail one command only.
    pub(crate) fn into_failure(self) -> Self {
        self.change_reach(Reach::Mistake, Reach::Command)
    }

    fn change_reach(self, from: Reach, to: Reach) -> Self {
        self.edit(|error| {
            if error.reach == from {
                error.reach = to;
            }
        })
    }
}

impl From<Cause> for Unwind {
    fn from(cause: Cause) -> Self {
        Self(Box::new(cause))
    }
}

impl From<ValueError> for Unwind {
    #[cold]
    fn from(fault: ValueError) -> Self {
        let is_limit = fault.kind() == ysh_value::ErrorKind::Limit;
        Self::new(Reach::Script, fault.kind().status(), fault.message())
            .of_kind(if is_limit { DiagnosticKind::Limit } else { DiagnosticKind::Value })
            .edit(|error| error.hint = fault.hint().map(str::to_owned))
    }
}
