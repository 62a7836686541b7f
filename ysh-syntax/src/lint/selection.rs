//! Which rules a run reports, and the codes that name them.

use std::fmt;
use std::str::FromStr;

use super::{Finding, Rule, Severity};

/// The names of ShellCheck's optional checks, with the number of each.
const OPTIONAL_CHECKS: &[(&str, u16)] = &[("useless-use-of-cat", 2002)];

/// The numbers under which ShellCheck once reported every bashism.
const ANY_BASHISM: [u16; 2] = [2039, 2169];

/// A way to name rules: `unchecked-cd`, `SC2164`, a range such as `SC2000-SC2999`, or `all`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Code(Named);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Named {
    All,
    Rule(Rule),
    /// The first and the last of some of ShellCheck's numbers.
    Numbers(u16, u16),
}

/// Text that is not a [`Code`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownCode(String);

/// The rules that are turned on and off, beyond the defaults.
///
/// Of two codes that name a rule the later one counts, but `all` never overrides another code.
///
/// ```
/// use ysh_syntax::ParseOptions;
/// use ysh_syntax::lint::{Analysis, Selection};
///
/// let mut selection = Selection::default();
/// selection.allow("SC2164".parse()?);
/// let findings = Analysis::new(b"cd $1\n", ParseOptions::OSH).findings_with(&selection);
/// assert_eq!(findings.len(), 1);
/// # Ok::<(), ysh_syntax::lint::UnknownCode>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    /// Each code, and whether it turns its rules on.
    choices: Vec<(Code, bool)>,
}

impl Code {
    /// Every one of ShellCheck's numbers.
    pub(super) const SHELLCHECK: Self = Self(Named::Numbers(0, u16::MAX));

    /// The rules that it names. A number of ShellCheck's may have several, or none.
    pub fn rules(self) -> impl Iterator<Item = Rule> {
        Rule::ALL.iter().copied().filter(move |&rule| self.names(rule, rule.shellcheck_numbers()))
    }

    fn names(self, rule: Rule, numbers: &[u16]) -> bool {
        match self.0 {
            Named::All => true,
            Named::Rule(named) => named == rule,
            Named::Numbers(first, last) => numbers.iter().any(|it| (first..=last).contains(it)),
        }
    }

    pub(super) fn covers(self, finding: &Finding) -> bool {
        let rule = finding.rule;
        match (self.0, finding.number) {
            (Named::Rule(named), _) => named == rule,
            // A script that does not parse gets no other findings, and must not pass for clean.
            _ if rule == Rule::Syntax && finding.severity == Severity::Error => false,
            (Named::Numbers(first, last), Some(_))
                if first == last && ANY_BASHISM.contains(&first) =>
            {
                true
            }
            (_, Some(number)) => self.names(rule, &[number]),
            (_, None) => self.names(rule, rule.shellcheck_numbers()),
        }
    }
}

impl From<Rule> for Code {
    fn from(rule: Rule) -> Self {
        Self(Named::Rule(rule))
    }
}

impl FromStr for Code {
    type Err = UnknownCode;

    fn from_str(text: &str) -> Result<Self, UnknownCode> {
        let number = |text: &str| {
            let digits = text.strip_prefix("SC").or(text.strip_prefix("sc")).unwrap_or(text);
            digits.parse::<u16>().ok().filter(|_| !digits.starts_with('+'))
        };
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        let named = if text == "all" {
            Named::All
        } else if let Some(rule) = Rule::from_code(text) {
            Named::Rule(rule)
        } else if let Some(&(_, number)) = OPTIONAL_CHECKS.iter().find(|(name, _)| *name == text) {
            Named::Numbers(number, number)
        } else {
            match (number(first), number(last)) {
                (Some(first), Some(last)) if first <= last => Named::Numbers(first, last),
                _ => return Err(UnknownCode(text.to_owned())),
            }
        };
        Ok(Self(named))
    }
}

impl fmt::Display for UnknownCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "there is no rule named '{}'", self.0.escape_debug())?;
        match Rule::nearest(&self.0) {
            Some(near) => write!(f, "; did you mean '{near}'?"),
            None => {
                write!(f, "; write a name such as unchecked-cd, a number such as SC2164, or all")
            }
        }
    }
}

impl std::error::Error for UnknownCode {}

impl Selection {
    /// Turns rules off.
    pub fn allow(&mut self, code: Code) -> &mut Self {
        self.choices.push((code, false));
        self
    }

    /// Turns rules on. One that is on already then reports its doubtful cases too.
    pub fn select(&mut self, code: Code) -> &mut Self {
        self.choices.push((code, true));
        self
    }

    /// Adds the choices of `later`, which override these.
    pub fn extend(&mut self, later: &Self) -> &mut Self {
        self.choices.extend(&later.choices);
        self
    }

    /// Whether some finding of the rule may have been asked for.
    pub(super) fn mentions(&self, rule: Rule) -> bool {
        self.choices
            .iter()
            .any(|(code, is_on)| *is_on && code.names(rule, rule.shellcheck_numbers()))
    }

    pub(super) fn reports(&self, finding: &Finding) -> bool {
        let naming = self.choices.iter().filter(|(code, _)| code.covers(finding));
        match naming.max_by_key(|(code, _)| code.0 != Named::All) {
            Some(&(_, is_on)) => is_on,
            None => finding.rule.is_on_by_default() && !finding.is_doubtful,
        }
    }
}
