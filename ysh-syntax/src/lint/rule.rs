//! The list of rules. Each is defined in a file of its own under `rules/`.

use std::fmt;

use super::rules::{self, Definition, Kind};

macro_rules! rules {
    ($($variant:ident = $folder:ident::$file:ident,)*) => {
        /// A kind of mistake.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = "See its [`explanation`](Self::explanation)."] $variant,)*
        }

        static DEFINITIONS: &[Definition] = &[$(rules::$folder::$file::RULE,)*];

        impl Rule {
            /// Every rule.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];
        }
    };
}

rules! {
    Syntax = common::syntax,
    UndefinedVariable = common::undefined_variable,
    UnusedVariable = common::unused_variable,
    ConstAssignment = common::const_assignment,
    UnreachableCode = common::unreachable_code,
    CallBeforeDefinition = common::call_before_definition,
    MisplacedCommand = common::misplaced_command,
    UnknownOption = common::unknown_option,
    MissingFile = common::missing_file,
    DivisionByZero = common::division_by_zero,
    UnmatchablePattern = common::unmatchable_pattern,
    BadAssignment = common::bad_assignment,
    BadStatus = common::bad_status,
    MalformedTest = common::malformed_test,
    ConstantTest = common::constant_test,
    WrongComparison = common::wrong_comparison,
    PrintfArguments = common::printf_arguments,
    RedirectOrder = common::redirect_order,
    ClobberedInput = common::clobbered_input,
    SudoRedirect = common::sudo_redirect,
    IgnoredPipe = common::ignored_pipe,
    StolenInput = common::stolen_input,
    QuotedTilde = common::quoted_tilde,
    UnquotedPattern = common::unquoted_pattern,
    DangerousRm = common::dangerous_rm,
    SubshellAssignment = common::subshell_assignment,
    EarlyTrapExpansion = common::early_trap_expansion,
    Deprecated = ysh::deprecated,
    UnknownCode = common::unknown_code,

    UnknownMethod = ysh::unknown_method,
    WrongArrow = ysh::wrong_arrow,
    Arity = ysh::arity,
    UnknownCapture = ysh::unknown_capture,
    TypeMismatch = ysh::type_mismatch,
    FloatEquality = ysh::float_equality,
    WrongSigil = ysh::wrong_sigil,
    WrongCall = ysh::wrong_call,
    DuplicateKey = ysh::duplicate_key,
    DiscardedResult = ysh::discarded_result,
    UnknownImport = ysh::unknown_import,
    ProcInCondition = ysh::proc_in_condition,
    OshBuiltin = ysh::osh_builtin,
    AccidentalGlob = ysh::accidental_glob,
    BuiltinUsage = ysh::builtin_usage,
    ExpiredLocal = ysh::expired_local,
    MaybeNull = ysh::maybe_null,
    MissingKey = ysh::missing_key,
    UnknownCommand = ysh::unknown_command,
    WrongAnnotation = ysh::wrong_annotation,
    WrongLength = ysh::wrong_length,

    UnquotedExpansion = sh::unquoted_expansion,
    UncheckedCd = sh::unchecked_cd,
    MaskedStatus = sh::masked_status,
    ReadBackslash = sh::read_backslash,
    QuotedRegex = sh::quoted_regex,
    FragileLoop = sh::fragile_loop,
    ArrayAsString = sh::array_as_string,
    BadNumber = sh::bad_number,
    UnbracedParameter = sh::unbraced_parameter,
    NotPosix = sh::not_posix,
    CarriageReturn = sh::carriage_return,
    Backticks = sh::backticks,
}

impl Rule {
    pub(super) fn definition(self) -> &'static Definition {
        &DEFINITIONS[self as usize]
    }

    /// The name by which findings and `# ysh: allow(CODE)` know it.
    pub fn code(self) -> &'static str {
        self.definition().code
    }

    /// The numbers of ShellCheck's checks for the same mistake.
    pub fn shellcheck_numbers(self) -> &'static [u16] {
        self.definition().shellcheck
    }

    /// Whether it runs without being selected. Matters of taste do not.
    pub fn is_on_by_default(self) -> bool {
        self.definition().kind == Kind::Bug
    }

    /// The rule that has this code.
    pub fn from_code(code: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|rule| rule.code() == code)
    }

    /// The rule whose code `code` probably misspells.
    pub fn nearest(code: &str) -> Option<Self> {
        super::support::nearest(code, Self::ALL.iter().map(|rule| rule.code()))
            .and_then(Self::from_code)
    }

    /// One sentence that says what it finds.
    pub fn summary(self) -> &'static str {
        self.explanation().lines().next().unwrap_or_default()
    }

    /// The summary, the reasons, and an example before and after correction, in Markdown.
    pub fn explanation(self) -> &'static str {
        self.definition().explanation.trim()
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.code())
    }
}
