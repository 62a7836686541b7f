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
    BadShebang = sh::bad_shebang,
    MissingShebang = sh::missing_shebang,
    UnicodePunctuation = sh::unicode_punctuation,
    StrayAmpersand = sh::stray_ampersand,
    LiteralEscape = sh::literal_escape,
    BrokenContinuation = sh::broken_continuation,
    MisplacedQuote = sh::misplaced_quote,
    LiteralKeyword = sh::literal_keyword,
    LiteralBrace = sh::literal_brace,
    UnclosedHereDoc = sh::unclosed_here_doc,
    OddCommand = sh::odd_command,
    OutputAsCommand = sh::output_as_command,
    CommandAsValue = sh::command_as_value,
    SetAsAssignment = sh::set_as_assignment,
    SelfAssignment = sh::self_assignment,
    EarlyExpansion = sh::early_expansion,
    TextArithmetic = sh::text_arithmetic,
    ClobberedPath = sh::clobbered_path,
    LiteralGlob = sh::literal_glob,
    StringAsArray = sh::string_as_array,
    JoinedArray = sh::joined_array,
    SplitOutput = sh::split_output,
    BadArrayItem = sh::bad_array_item,
    ValueAsName = sh::value_as_name,
    UnquotedSubscript = sh::unquoted_subscript,
    StackedDeclaration = sh::stacked_declaration,
    ValueAsIndex = sh::value_as_index,
    QuotesInVariable = sh::quotes_in_variable,
    UnexpandedVariable = sh::unexpanded_variable,
    UnquotedMatch = sh::unquoted_match,
    VariableRange = sh::variable_range,
    BadCharacterClass = sh::bad_character_class,
    DashGlob = sh::dash_glob,
    TranslatedString = sh::translated_string,
    PromptEscapes = sh::prompt_escapes,
    GlobAsRegex = sh::glob_as_regex,
    GlobInTest = sh::glob_in_test,
    ContradictoryTests = sh::contradictory_tests,
    ParenthesesAsTest = sh::parentheses_as_test,
    MistypedJoiner = sh::mistyped_joiner,
    TestJoiner = sh::test_joiner,
    XPrefix = sh::x_prefix,
    NeedlessSubshell = sh::needless_subshell,
    GetoptsMismatch = sh::getopts_mismatch,
    OverwrittenStatus = sh::overwritten_status,
    IndirectStatusTest = sh::indirect_status_test,
    AndOrAsIf = sh::and_or_as_if,
    IgnoredNegation = sh::ignored_negation,
    OverriddenStream = sh::overridden_stream,
    LoneRedirect = sh::lone_redirect,
    OddRedirect = sh::odd_redirect,
    RepeatedAppend = sh::repeated_append,
    ParsedLs = sh::parsed_ls,
    FindToXargs = sh::find_to_xargs,
    RoundaboutPipe = sh::roundabout_pipe,
    UselessCat = sh::useless_cat,
    UselessEcho = sh::useless_echo,
    EchoEscapes = sh::echo_escapes,
    OldCommand = sh::old_command,
    ExprArguments = sh::expr_arguments,
    NeedlessArithmetic = sh::needless_arithmetic,
    EarlyDivision = sh::early_division,
    FindArguments = sh::find_arguments,
    TrSets = sh::tr_sets,
    MissingOperand = sh::missing_operand,
    MisreadFlag = sh::misread_flag,
    FunctionOutsideShell = sh::function_outside_shell,
    LocalExpansion = sh::local_expansion,
    BadSignal = sh::bad_signal,
    FragileAlias = sh::fragile_alias,
    EndlessWrapper = sh::endless_wrapper,
    UnpassedArguments = sh::unpassed_arguments,
    UnusedFunction = sh::unused_function,
    ReusedLoopVariable = sh::reused_loop_variable,
    CdAndBack = sh::cd_and_back,
    EvalOfArray = sh::eval_of_array,
    SourceArguments = sh::source_arguments,
    UnfollowedSource = sh::unfollowed_source,
    AmbiguousParentheses = sh::ambiguous_parentheses,
    ElseIf = sh::else_if,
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
