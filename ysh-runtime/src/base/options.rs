//! The shell's options, each declared once with its name, groups and help.

use ysh_syntax::ParseOptions;

/// On in a new `osh`.
const DEFAULT: u8 = 1;
/// Belongs to `set -o` rather than to `shopt`.
const SET: u8 = 1 << 1;
/// In `strict:all`.
const STRICT: u8 = 1 << 2;
/// In `ysh:upgrade`.
const UPGRADE: u8 = 1 << 3;
/// In `ysh:all` only.
const YSH: u8 = 1 << 4;
/// Turned off by `ysh:all`.
const NOT_YSH: u8 = 1 << 5;
/// Describes the shell; scripts can ask for it but not change it.
const FIXED: u8 = 1 << 6;
/// Left out of listings.
const HIDDEN: u8 = 1 << 7;

struct Declaration {
    name: &'static str,
    letter: Option<u8>,
    traits: u8,
    help: &'static str,
}

macro_rules! options {
    (@letter) => { None };
    (@letter $letter:literal) => { Some($letter) };
    ($($variant:ident $name:literal $($letter:literal)? [$($trait:ident)*] $help:literal;)*) => {
        /// One option of `set` or `shopt`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u8)]
        pub(crate) enum Opt {
            $(#[doc = $help] $variant,)*
        }

        impl Opt {
            /// Every option, in no particular order.
            pub(crate) const ALL: &[Opt] = &[$(Opt::$variant),*];

            const fn declaration(self) -> &'static Declaration {
                const DECLARATIONS: &[Declaration] = &[
                    $(Declaration {
                        name: $name,
                        letter: options!(@letter $($letter)?),
                        traits: 0 $(| $trait)*,
                        help: $help,
                    },)*
                ];
                &DECLARATIONS[self as usize]
            }
        }
    };
}

options! {
    // The options of `set`, in the order of their letters in `$-`.
    AllExport "allexport" b'a' [SET] "Export every variable that is assigned.";
    Notify "notify" b'b' [SET] "Report a finished background job without waiting for the next prompt.";
    ErrExit "errexit" b'e' [SET UPGRADE] "Stop when a command fails outside a condition.";
    NoGlob "noglob" b'f' [SET] "Do not expand patterns to file names.";
    HashAll "hashall" b'h' [SET DEFAULT] "Remember where on PATH each command was found.";
    Interactive "interactive" b'i' [SET FIXED HIDDEN] "The shell reads commands from a person.";
    Keyword "keyword" b'k' [SET] "Take NAME=value anywhere in a command as a binding, not only before its name.";
    Monitor "monitor" b'm' [SET] "Run each job in its own process group.";
    NoExec "noexec" b'n' [SET] "Parse commands without running them.";
    Privileged "privileged" b'p' [SET] "Accepted for scripts written for bash, and has no effect. Functions and start-up files are still taken from the environment.";
    OneCmd "onecmd" b't' [SET] "Exit after one command.";
    NoUnset "nounset" b'u' [SET UPGRADE] "Expanding an unset variable is an error.";
    Verbose "verbose" b'v' [SET] "Print input lines to standard error as they are read.";
    XTrace "xtrace" b'x' [SET] "Print commands to standard error before they run.";
    BraceExpand "braceexpand" b'B' [SET DEFAULT] "Expand {a,b} and {1..3}.";
    NoClobber "noclobber" b'C' [SET] "The > redirect refuses to replace a regular file.";
    ErrTrace "errtrace" b'E' [SET] "Functions and subshells inherit the ERR trap.";
    HistExpand "histexpand" b'H' [SET] "Expand !! and other references to history.";
    Physical "physical" b'P' [SET] "cd and pwd resolve symbolic links.";
    FuncTrace "functrace" b'T' [SET] "Functions and subshells inherit the DEBUG and RETURN traps.";
    Emacs "emacs" [SET] "Edit lines with Emacs keys.";
    History "history" [SET] "Record commands in the history list.";
    IgnoreEof "ignoreeof" [SET] "Ctrl-D does not end an interactive shell.";
    NoLog "nolog" [SET] "Has no effect, as in bash.";
    PipeFail "pipefail" [SET UPGRADE] "A pipeline fails if any of its commands does.";
    Posix "posix" [SET] "Follow POSIX where bash differs from it by default.";
    Vi "vi" [SET] "Edit lines with vi keys.";

    // strict:all
    StrictArgParse "strict_arg_parse" [STRICT] "Builtins refuse arguments that they would ignore.";
    StrictArgv "strict_argv" [STRICT] "A command that expands to no words is an error.";
    StrictArith "strict_arith" [STRICT] "A string that is not an integer is an error in arithmetic.";
    StrictArray "strict_array" [STRICT] "Arrays never turn into strings, nor strings into arrays.";
    StrictControlFlow "strict_control_flow" [STRICT] "break, continue and return must be literal and in their place.";
    StrictEnvBinding "strict_env_binding" [STRICT] "A binding before a special builtin is an error.";
    StrictErrExit "strict_errexit" [STRICT] "Refuse code in which errexit would lose a failure.";
    StrictGlob "strict_glob" [STRICT] "Accepted as a member of strict:all. A malformed glob is literal text either way.";
    StrictNameref "strict_nameref" [STRICT] "A nameref without a valid target is an error.";
    StrictParseEquals "strict_parse_equals" [STRICT] "Refuse a command that starts with =x.";
    StrictParseSlice "strict_parse_slice" [STRICT] "Refuse ${a[@]::}, whose length is left out.";
    StrictTilde "strict_tilde" [STRICT] "A tilde that names no user is an error.";
    StrictWordEval "strict_word_eval" [STRICT] "Counting or slicing invalid UTF-8 is an error, and so is test -v with an invalid name.";

    // ysh:upgrade
    CommandSubErrExit "command_sub_errexit" [UPGRADE] "A failed $(command) fails the command that holds it, at once.";
    EnvObj "env_obj" [UPGRADE] "The ENV object holds the environment.";
    ForLoopFrames "for_loop_frames" [UPGRADE] "Closures capture each turn of a for loop separately.";
    InheritErrExit "inherit_errexit" [UPGRADE] "errexit stays on inside $(command).";
    InitYshGlobals "init_ysh_globals" [UPGRADE] "Define ARGV and the other globals of YSH.";
    NoDashGlob "no_dash_glob" [UPGRADE] "Globs leave out names that start with a dash.";
    NoXtraceOsh "no_xtrace_osh" [UPGRADE] "xtrace prints no PS4 lines.";
    NullGlob "nullglob" [UPGRADE] "A glob that matches nothing expands to nothing.";
    ParseAt "parse_at" [UPGRADE] "@list, @[expr] and @(command) splice.";
    ParseBrace "parse_brace" [UPGRADE] "Braces delimit the bodies of if, for and while, and block arguments.";
    ParseBracket "parse_bracket" [UPGRADE] "cmd [expr] passes lazy arguments.";
    ParseEquals "parse_equals" [UPGRADE] "x = 1 declares an attribute in a Hay block.";
    ParseFunc "parse_func" [UPGRADE] "func is a keyword.";
    ParseParen "parse_paren" [UPGRADE] "if (x) and while (x) take an expression.";
    ParseProc "parse_proc" [UPGRADE] "proc is a keyword.";
    ParseTripleQuote "parse_triple_quote" [UPGRADE] "Three quotes start a multi-line word.";
    ParseYshExprSub "parse_ysh_expr_sub" [UPGRADE] "$[ ] holds a YSH expression, not shell arithmetic.";
    ParseYshString "parse_ysh_string" [UPGRADE] "r'', u'' and b'' are words.";
    ProcessSubFail "process_sub_fail" [UPGRADE] "A failed <(command) fails the command that holds it.";
    SigpipeStatusOk "sigpipe_status_ok" [UPGRADE] "Dying of SIGPIPE in a pipeline counts as success.";
    SimpleWordEval "simple_word_eval" [UPGRADE] "Substitutions are neither split, globbed nor dropped when empty.";
    VerboseErrExit "verbose_errexit" [UPGRADE] "Show the failed command when errexit stops the shell.";
    VerboseWarn "verbose_warn" [UPGRADE] "Accepted as a member of ysh:upgrade, and has no effect.";
    XtraceRich "xtrace_rich" [UPGRADE] "xtrace shows calls and processes as an indented tree.";
    YshRewriteExtern "ysh_rewrite_extern" [UPGRADE] "Simple uses of cat and rm may run as builtins.";

    // The rest of ysh:all
    ExpandAliases "expand_aliases" [DEFAULT NOT_YSH] "Expand aliases.";
    NoExported "no_exported" [YSH] "The environment is ENV alone: no variable is imported or exported.";
    NoInitGlobals "no_init_globals" [YSH] "Accepted as a member of ysh:all. It is no_exported that keeps the globals of bash undefined at start-up.";
    NoOshBuiltins "no_osh_builtins" [YSH] "Refuse the builtins that YSH replaces: alias and unalias.";
    NoParseBackslash "no_parse_backslash" [YSH] "Refuse backslashes that escape nothing.";
    NoParseBackticks "no_parse_backticks" [YSH] "Refuse `command`.";
    NoParseBareWord "no_parse_bare_word" [YSH] "Refuse `case x` and `for i in x`, where a variable was probably meant.";
    NoParseDbracket "no_parse_dbracket" [YSH] "Refuse [[ ]].";
    NoParseDollar "no_parse_dollar" [YSH] "Refuse a $ that expands nothing.";
    NoParseDparen "no_parse_dparen" [YSH] "Refuse (( )).";
    NoParseIgnored "no_parse_ignored" [YSH] "Refuse redirects on break, continue, return and exit.";
    NoParseOsh "no_parse_osh" [YSH] "Refuse $'' words.";
    NoParseShArith "no_parse_sh_arith" [YSH] "Refuse $(( )).";
    NoParseWordJoin "no_parse_word_join" [YSH] "Refuse words such as --flag=r'value'.";
    ParseAtAll "parse_at_all" [YSH] "Every word that starts with @ is reserved.";
    SimpleEcho "simple_echo" [YSH] "echo takes no flags.";
    SimpleEvalBuiltin "simple_eval_builtin" [YSH] "eval takes exactly one argument.";
    SimpleTestBuiltin "simple_test_builtin" [YSH] "test takes two or three arguments, and [ is refused.";
    SimpleTrapBuiltin "simple_trap_builtin" [YSH] "trap takes a block with --add, not a string of code.";

    // Oils' options outside the groups
    CompatArray "compat_array" [] "Accepted for scripts written for older Oils; $a means ${a[0]} unless strict_array is on.";
    DynamicScope "dynamic_scope" [DEFAULT] "Shell assignments and expansions see the locals of callers.";
    EvalUnsafeArith "eval_unsafe_arith" [] "Arithmetic, subscripts and ${!x} run command substitutions found in data.";
    IgnoreFlagsNotImpl "ignore_flags_not_impl" [] "Accepted for scripts written for Oils; every flag is implemented here.";
    IgnoreShoptNotImpl "ignore_shopt_not_impl" [] "Accepted for scripts written for Oils; every option is known here.";
    NoForkLast "no_fork_last" [DEFAULT] "The last command of a subshell or of -c replaces the shell, instead of running as its child.";
    RedefineSource "redefine_source" [] "source-guard always lets a file run again.";
    RewriteExtern "rewrite_extern" [DEFAULT] "Allows the builtin cat and rm to stand in for the programs, where the result is the same.";

    // The options of bash's `shopt`
    AssocExpandOnce "assoc_expand_once" [] "Builtins do not expand the key in name[key] a second time.";
    AutoCd "autocd" [] "In an interactive shell, a folder's name as a command changes to it.";
    CdableVars "cdable_vars" [] "cd takes the name of a variable that holds a folder.";
    CdSpell "cdspell" [] "In an interactive shell, cd corrects small typing mistakes.";
    CheckHash "checkhash" [] "Search PATH again when a remembered command is gone.";
    CheckJobs "checkjobs" [] "List running jobs before an interactive shell exits.";
    CheckWinSize "checkwinsize" [DEFAULT] "Keep LINES and COLUMNS up to date.";
    CmdHist "cmdhist" [DEFAULT] "Accepted for scripts written for bash, and has no effect. A command of several lines is always one history entry.";
    Compat31 "compat31" [] "Under the name bash, asks for some behaviour of bash 3.1. In OSH it changes nothing.";
    Compat32 "compat32" [] "Under the name bash, asks for some behaviour of bash 3.2. In OSH it changes nothing.";
    Compat40 "compat40" [] "Under the name bash, asks for some behaviour of bash 4.0. In OSH it changes nothing.";
    Compat41 "compat41" [] "Under the name bash, asks for some behaviour of bash 4.1. In OSH it changes nothing.";
    Compat42 "compat42" [] "Under the name bash, asks for some behaviour of bash 4.2. In OSH it changes nothing.";
    Compat43 "compat43" [] "Under the name bash, asks for some behaviour of bash 4.3. In OSH it changes nothing.";
    Compat44 "compat44" [] "Under the name bash, asks for some behaviour of bash 4.4. In OSH it changes nothing.";
    CompleteFullQuote "complete_fullquote" [DEFAULT] "Accepted for scripts written for bash, and has no effect. Completion always quotes the special characters of a file name.";
    DirExpand "direxpand" [] "Accepted for scripts written for bash, and has no effect. In bash, completion expands variables in the names of folders.";
    DirSpell "dirspell" [] "Accepted for scripts written for bash, and has no effect. In bash, completion corrects the spelling of folders.";
    DotGlob "dotglob" [] "Globs match names that start with a dot.";
    ExecFail "execfail" [] "A script goes on when exec cannot start its command.";
    ExtDebug "extdebug" [] "Debugger support: declare -F shows places, and the DEBUG trap can skip commands.";
    ExtGlob "extglob" [] "Patterns may use ?( ) *( ) +( ) @( ) and !( ).";
    ExtQuote "extquote" [DEFAULT] "Accepted for scripts written for bash, and has no effect. $'' always works inside a double-quoted ${ }.";
    FailGlob "failglob" [] "A glob that matches nothing is an error.";
    ForceFignore "force_fignore" [DEFAULT] "Accepted for scripts written for bash, and has no effect. FIGNORE is not read.";
    GlobAsciiRanges "globasciiranges" [DEFAULT] "Accepted for scripts written for bash, and has no effect. Ranges in patterns always go by code point.";
    GlobSkipDots "globskipdots" [DEFAULT] "Globs never match . or ..";
    GlobStar "globstar" [] "** in a glob matches any depth of folders.";
    GnuErrFmt "gnu_errfmt" [] "Accepted for scripts written for bash, and has no effect. In bash, it changes the format of error messages.";
    HistAppend "histappend" [] "Accepted for scripts written for bash, and has no effect. Commands are always appended to the history file.";
    HistReedit "histreedit" [] "Edit a line again when its history expansion fails.";
    HistVerify "histverify" [] "Show a history expansion for editing before it runs.";
    HostComplete "hostcomplete" [DEFAULT] "Accepted for scripts written for bash, and has no effect. In bash, it completes host names after @.";
    HupOnExit "huponexit" [] "Send SIGHUP to all jobs when a login shell exits.";
    InteractiveComments "interactive_comments" [DEFAULT] "# starts a comment in an interactive shell.";
    LastPipe "lastpipe" [] "The last command of a pipeline runs in the shell itself.";
    LitHist "lithist" [] "Accepted for scripts written for bash, and has no effect. History always keeps the newlines of a command.";
    LocalVarInherit "localvar_inherit" [] "A new local starts with the value and attributes of the variable that it hides.";
    LocalVarUnset "localvar_unset" [] "Unsetting a caller's local leaves it unset instead of uncovering what it hides.";
    LoginShell "login_shell" [FIXED] "The shell was started as a login shell.";
    MailWarn "mailwarn" [] "Accepted for scripts written for bash, and has no effect. There is no check for mail.";
    NoEmptyCmdCompletion "no_empty_cmd_completion" [] "Accepted for scripts written for bash, and has no effect. In bash, it stops completion on an empty line.";
    NoCaseGlob "nocaseglob" [] "Globs ignore case.";
    NoCaseMatch "nocasematch" [] "case, [[ ]] and ${x/a/b} ignore case.";
    NoExpandTranslation "noexpand_translation" [] "Accepted for scripts written for bash, and has no effect. Strings are never translated.";
    PatsubReplacement "patsub_replacement" [DEFAULT] "An unquoted & in ${x/a/b} stands for the match.";
    ProgComp "progcomp" [DEFAULT] "Use the completions that complete defines.";
    ProgCompAlias "progcomp_alias" [] "Complete an alias as the command that it stands for.";
    PromptVars "promptvars" [DEFAULT] "Expand variables and commands in prompts.";
    RestrictedShell "restricted_shell" [FIXED] "The shell was started in restricted mode.";
    ShiftVerbose "shift_verbose" [] "shift reports a count that is too large.";
    SourcePath "sourcepath" [DEFAULT] "source searches PATH.";
    VarRedirClose "varredir_close" [] "A descriptor opened by {name}> closes when its command ends.";
    XpgEcho "xpg_echo" [] "echo decodes backslash escapes by default.";
}

impl Opt {
    /// What `set -o` calls `interactive_comments`.
    pub(crate) const COMMENTS_IN_SET: &str = "interactive-comments";

    /// Whether bash has an option of this name.
    pub(crate) fn is_in_bash(self) -> bool {
        self.belongs_to_set() && self != Opt::Interactive
            || self as u8 >= Opt::AssocExpandOnce as u8
            || matches!(self, Opt::ExpandAliases | Opt::InheritErrExit | Opt::NullGlob)
    }

    /// The option that `set -o` or `shopt` calls `name`.
    pub(crate) fn named(name: &[u8]) -> Option<Opt> {
        if name == Self::COMMENTS_IN_SET.as_bytes() {
            return Some(Opt::InteractiveComments);
        }
        Opt::ALL.iter().copied().find(|opt| opt.name().as_bytes() == name)
    }

    /// The option behind a flag such as the `e` of `set -e`.
    pub(crate) fn with_letter(letter: u8) -> Option<Opt> {
        Opt::ALL.iter().copied().find(|opt| opt.letter() == Some(letter))
    }

    pub(crate) fn name(self) -> &'static str {
        self.declaration().name
    }

    pub(crate) fn letter(self) -> Option<u8> {
        self.declaration().letter
    }

    pub(crate) fn help(self) -> &'static str {
        self.declaration().help
    }

    /// Whether `set -o` knows this option. `shopt` knows them all.
    pub(crate) fn belongs_to_set(self) -> bool {
        self.is(SET)
    }

    /// Whether the option only describes how the shell was started.
    pub(crate) fn is_fixed(self) -> bool {
        self.is(FIXED)
    }

    /// The listed options of `set -o`, or else those of `shopt`, sorted by name.
    pub(crate) fn listed(of_set: bool) -> Vec<Opt> {
        Opt::sorted(|opt| opt.is(SET) == of_set && !opt.is(HIDDEN))
    }

    fn sorted(keep: impl Fn(Opt) -> bool) -> Vec<Opt> {
        let mut options: Vec<Opt> = Opt::ALL.iter().copied().filter(|&opt| keep(opt)).collect();
        options.sort_by_key(|opt| opt.name());
        options
    }

    const fn is(self, traits: u8) -> bool {
        self.declaration().traits & traits != 0
    }
}

/// A name for several options at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Group {
    /// `strict:all`
    Strict,
    /// `ysh:upgrade`
    Upgrade,
    /// `ysh:all`
    Ysh,
}

impl Group {
    pub(crate) fn named(name: &[u8]) -> Option<Group> {
        match name {
            b"strict:all" => Some(Group::Strict),
            b"ysh:upgrade" | b"oil:upgrade" => Some(Group::Upgrade),
            b"ysh:all" | b"oil:all" => Some(Group::Ysh),
            _ => None,
        }
    }

    /// The options that the group changes, sorted by name.
    pub(crate) fn members(self) -> Vec<Opt> {
        Opt::sorted(|opt| opt.is(self.traits()))
    }

    const fn traits(self) -> u8 {
        match self {
            Group::Strict => STRICT,
            Group::Upgrade => UPGRADE,
            Group::Ysh => STRICT | UPGRADE | YSH | NOT_YSH,
        }
    }
}

const WORDS: usize = Opt::ALL.len().div_ceil(64);

/// Which options are on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Options([u64; WORDS]);

impl Options {
    /// No option at all.
    pub(crate) const NONE: Options = Options([0; WORDS]);

    /// The options of a new `osh`.
    pub(crate) const fn osh() -> Options {
        const { Options::having(DEFAULT) }
    }

    /// The options of a new `ysh`.
    pub(crate) const fn ysh() -> Options {
        const {
            let mut options = Options::osh();
            options.set_group(Group::Ysh, true);
            options
        }
    }

    const fn having(traits: u8) -> Options {
        let mut options = Options::NONE;
        let mut i = 0;
        while i < Opt::ALL.len() {
            options.set(Opt::ALL[i], Opt::ALL[i].is(traits));
            i += 1;
        }
        options
    }

    #[inline(always)]
    pub(crate) const fn has(&self, opt: Opt) -> bool {
        self.0[opt as usize / 64] >> (opt as usize % 64) & 1 != 0
    }

    /// Changes the bit and nothing else. `Interp::set_option` also does what goes with the change.
    #[inline(always)]
    pub(crate) const fn set(&mut self, opt: Opt, on: bool) {
        let (word, bit) = (opt as usize / 64, 1 << (opt as usize % 64));
        self.0[word] = if on { self.0[word] | bit } else { self.0[word] & !bit };
    }

    pub(crate) const fn set_group(&mut self, group: Group, on: bool) {
        let mut i = 0;
        while i < Opt::ALL.len() {
            let opt = Opt::ALL[i];
            if opt.is(group.traits()) {
                self.set(opt, on != opt.is(NOT_YSH));
            }
            i += 1;
        }
    }

    /// The options that the parser needs.
    pub(crate) fn parse_options(&self) -> ParseOptions {
        const PAIRS: [(Opt, ParseOptions); 23] = [
            (Opt::ParseAt, ParseOptions::PARSE_AT),
            (Opt::ParseAtAll, ParseOptions::PARSE_AT_ALL),
            (Opt::ParseBrace, ParseOptions::PARSE_BRACE),
            (Opt::ParseBracket, ParseOptions::PARSE_BRACKET),
            (Opt::ParseEquals, ParseOptions::PARSE_EQUALS),
            (Opt::ParseFunc, ParseOptions::PARSE_FUNC),
            (Opt::ParseParen, ParseOptions::PARSE_PAREN),
            (Opt::ParseProc, ParseOptions::PARSE_PROC),
            (Opt::ParseTripleQuote, ParseOptions::PARSE_TRIPLE_QUOTE),
            (Opt::ParseYshExprSub, ParseOptions::PARSE_YSH_EXPR_SUB),
            (Opt::ParseYshString, ParseOptions::PARSE_YSH_STRING),
            (Opt::NoParseBackslash, ParseOptions::NO_PARSE_BACKSLASH),
            (Opt::NoParseBackticks, ParseOptions::NO_PARSE_BACKTICKS),
            (Opt::NoParseBareWord, ParseOptions::NO_PARSE_BARE_WORD),
            (Opt::NoParseDbracket, ParseOptions::NO_PARSE_DBRACKET),
            (Opt::NoParseDollar, ParseOptions::NO_PARSE_DOLLAR),
            (Opt::NoParseDparen, ParseOptions::NO_PARSE_DPAREN),
            (Opt::NoParseIgnored, ParseOptions::NO_PARSE_IGNORED),
            (Opt::NoParseOsh, ParseOptions::NO_PARSE_OSH),
            (Opt::NoParseShArith, ParseOptions::NO_PARSE_SH_ARITH),
            (Opt::NoParseWordJoin, ParseOptions::NO_PARSE_WORD_JOIN),
            (Opt::StrictParseEquals, ParseOptions::STRICT_PARSE_EQUALS),
            (Opt::StrictParseSlice, ParseOptions::STRICT_PARSE_SLICE),
        ];
        let mut parse = ParseOptions::OSH;
        for (opt, flag) in PAIRS {
            if self.has(opt) {
                parse |= flag;
            }
        }
        parse
    }
}

pub(crate) fn entries() -> impl Iterator<Item = crate::base::entry::Entry> {
    use crate::base::entry::{Entry, Kind};
    Opt::ALL.iter().map(|option| Entry::new(Kind::Option, option.name(), option.help()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_letters_are_unique() {
        for &opt in Opt::ALL {
            assert_eq!(Opt::named(opt.name().as_bytes()), Some(opt));
            assert!(opt.letter().is_none_or(|letter| Opt::with_letter(letter) == Some(opt)));
        }
    }

    #[test]
    fn groups_agree_with_the_parser() {
        let parse = |group| {
            let mut options = Options::osh();
            options.set_group(group, true);
            options.parse_options()
        };
        assert_eq!(Options::osh().parse_options(), ParseOptions::OSH);
        assert_eq!(parse(Group::Strict), ParseOptions::STRICT);
        assert_eq!(parse(Group::Upgrade), ParseOptions::UPGRADE);
        assert_eq!(parse(Group::Ysh), ParseOptions::YSH);
    }

    #[test]
    fn leaving_ysh_brings_aliases_back() {
        let mut options = Options::ysh();
        assert!(!options.has(Opt::ExpandAliases));
        options.set_group(Group::Ysh, false);
        assert_eq!(options, Options::osh());
    }
}
