//! Which language the shell speaks.

use ysh_syntax::ParseOptions;

use super::options::{Opt, Options};

/// The language that an [`Interpreter`](crate::Interpreter) starts in. A script can move between
/// OSH and YSH with `shopt`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// The bash-compatible language of Oils.
    Osh,
    /// YSH.
    Ysh,
    /// Exactly bash 5.2, with nothing of YSH.
    Bash,
}

/// Answers every question of the form "as YSH, OSH, bash or POSIX?".
///
/// Behaviour that has an option of its own, such as `simple_word_eval`, asks that option instead.
#[derive(Clone, Copy)]
pub(crate) struct Language {
    dialect: Dialect,
    options: Options,
}

impl Language {
    #[inline(always)]
    pub(crate) fn new(dialect: Dialect, options: Options) -> Self {
        Self { dialect, options }
    }

    /// The shell was started as `ysh`. That chooses its variables, files and prompts for good.
    #[inline(always)]
    pub(crate) fn started_as_ysh(self) -> bool {
        self.dialect == Dialect::Ysh
    }

    /// The running code is YSH, or on its way there. Listings then take Oils' form, not bash's.
    #[inline(always)]
    pub(crate) fn is_ysh(self) -> bool {
        self.options.has(Opt::ParseBrace)
    }

    /// Where OSH and bash differ, the shell does what bash does.
    #[inline(always)]
    pub(crate) fn is_bash(self) -> bool {
        self.dialect == Dialect::Bash
    }

    /// Where bash and POSIX differ, the shell does what POSIX asks.
    #[inline(always)]
    pub(crate) fn is_posix(self) -> bool {
        self.options.has(Opt::Posix)
    }

    /// The last command of a pipeline runs in the shell itself, as it does with any of YSH's syntax.
    pub(crate) fn keeps_last_stage(self) -> bool {
        self.is_ysh() || self.options.has(Opt::ParseParen) || self.options.has(Opt::ParseAt)
    }

    /// The grammar of the next command.
    pub(crate) fn parse_options(self) -> ParseOptions {
        if !self.is_bash() {
            return self.options.parse_options();
        }
        let mut options = ParseOptions::BASH;
        options.set(ParseOptions::BASH_EXTGLOB, self.options.has(Opt::ExtGlob));
        options.set(ParseOptions::BASH_POSIX, self.is_posix());
        options
    }

    /// What the shell calls itself.
    pub(crate) fn name(self) -> &'static str {
        match self.dialect {
            Dialect::Osh => "osh",
            Dialect::Ysh => "ysh",
            Dialect::Bash => "bash",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::options::Group;

    #[test]
    fn an_upgraded_osh_is_ysh_but_did_not_start_so() {
        let mut options = Options::osh();
        assert!(!Language::new(Dialect::Osh, options).is_ysh());
        options.set_group(Group::Upgrade, true);
        let language = Language::new(Dialect::Osh, options);
        assert!(language.is_ysh() && language.keeps_last_stage());
        assert!(!language.started_as_ysh() && !language.is_bash() && !language.is_posix());
    }
}
