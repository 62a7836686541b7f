//! What the linter reports, and how fixes are applied.

use super::Rule;
use crate::TextRange;

/// How sure a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// The code is probably not what its author meant.
    Warning,
    /// The script fails there if it gets that far.
    Error,
}

impl Severity {
    /// `warning` or `error`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// One mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The rule that found it.
    pub rule: Rule,
    /// How sure it is.
    pub severity: Severity,
    /// The offending bytes.
    pub range: TextRange,
    /// What is wrong.
    pub message: String,
    /// How to put it right.
    pub help: Option<String>,
    /// A change that puts it right.
    pub fix: Option<Fix>,
    /// The one of its rule's ShellCheck numbers that silences it, if the others do not.
    pub(super) number: Option<u16>,
    /// Whether it is left out unless its rule is selected.
    pub(super) is_doubtful: bool,
}

/// Edits that remove a finding.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What the edits do, for a menu.
    pub title: String,
    /// The edits, in order and apart.
    pub edits: Vec<Edit>,
    /// Whether it writes what the author plainly meant, and is no guess. It may still change a
    /// script that relies on the mistake: see [`keeps_behaviour`](Self::keeps_behaviour).
    pub is_safe: bool,
    /// Whether it cannot change a working script, and so can be applied unseen, as `--fix` does.
    pub keeps_behaviour: bool,
}

/// How far a fix can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Trust {
    /// It may not be what the author meant.
    Guess,
    /// It is what the author meant, unless the script relies on the mistake.
    Intended,
    /// No working script can tell the difference.
    Exact,
}

impl Trust {
    /// This much trust if `holds`, and else that of a guess.
    pub(super) fn when(self, holds: bool) -> Self {
        if holds { self } else { Self::Guess }
    }
}

/// A replacement of some bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// The bytes to remove, perhaps none.
    pub range: TextRange,
    /// What takes their place.
    pub text: String,
}

impl Edit {
    pub(super) fn replace(range: TextRange, text: impl Into<String>) -> Self {
        Self { range, text: text.into() }
    }

    /// The two edits that put `open` and `close` around `range`.
    pub(super) fn wrap(range: TextRange, open: &str, close: &str) -> Vec<Self> {
        vec![
            Self::replace(TextRange::empty(range.start()), open),
            Self::replace(TextRange::empty(range.end()), close),
        ]
    }
}

impl Finding {
    pub(super) fn new(rule: Rule, severity: Severity, range: TextRange, message: String) -> Self {
        Self {
            rule,
            severity,
            range,
            message,
            help: None,
            fix: None,
            number: None,
            is_doubtful: false,
        }
    }

    pub(super) fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.help = Some(help.into());
        self
    }

    pub(super) fn fix(&mut self, title: impl Into<String>, edits: Vec<Edit>, trust: Trust) {
        let (is_safe, keeps_behaviour) = (trust >= Trust::Intended, trust == Trust::Exact);
        self.fix = Some(Fix { title: title.into(), edits, is_safe, keeps_behaviour });
    }

    /// Offers `text` in place of the offending bytes.
    pub(super) fn replace_with(&mut self, text: &str, trust: Trust) {
        self.fix(format!("Write {text}"), vec![Edit::replace(self.range, text)], trust);
    }

    /// Names a near miss, if there is one, and offers it in place of the offending bytes.
    pub(super) fn suggest(&mut self, name: Option<&str>) {
        if let Some(name) = name {
            self.help(format!("did you mean '{name}'?")).replace_with(name, Trust::Guess);
        }
    }
}

/// `text` with each fix that [is no guess](Fix::is_safe) applied, or `None` if there are none.
///
/// To change a script that nobody will review, use [`apply_fixes_if`] with
/// [`keeps_behaviour`](Fix::keeps_behaviour).
pub fn apply_fixes(text: &[u8], findings: &[Finding]) -> Option<Vec<u8>> {
    apply_fixes_if(text, findings, |fix| fix.is_safe)
}

/// `text` with the wanted fixes of `findings` applied, or `None` if there are none.
///
/// A fix that overlaps an earlier one is left out: lint the result again to get it.
pub fn apply_fixes_if(
    text: &[u8],
    findings: &[Finding],
    is_wanted: impl Fn(&Fix) -> bool,
) -> Option<Vec<u8>> {
    let wanted = findings.iter().filter_map(|it| it.fix.as_ref()).filter(|fix| is_wanted(fix));
    let mut fixes: Vec<_> =
        wanted.filter_map(|fix| Some((fix.edits.first()?.range, fix))).collect();
    fixes.sort_by_key(|(first, _)| first.start());

    let (mut fixed, mut copied) = (Vec::with_capacity(text.len()), 0);
    for (first, fix) in &fixes {
        if usize::from(first.start()) < copied {
            continue;
        }
        for edit in &fix.edits {
            fixed.extend_from_slice(text.get(copied..edit.range.start().into())?);
            fixed.extend_from_slice(edit.text.as_bytes());
            copied = edit.range.end().into();
        }
    }
    fixed.extend_from_slice(text.get(copied..)?);
    (!fixes.is_empty()).then_some(fixed)
}
