//! The example of each option: it is switched from its default in OSH, and then shows its effect.

use crate::base::options::{Opt, Options};

pub(crate) fn example(option: Opt) -> String {
    let (name, is_on) = (option.name(), Options::osh().has(option));
    if option.is_fixed() {
        return format!("# osh\n[[ -o {name} ]] || shopt -q {name} || echo off  # => off\n");
    }
    let switch = match (option.belongs_to_set(), is_on) {
        (true, false) => format!("set -o {name}"),
        (true, true) => format!("set +o {name}"),
        (false, false) => format!("shopt -s {name}"),
        (false, true) => format!("shopt -u {name}"),
    };
    match (option, effect(option)) {
        (Opt::NoExec | Opt::OneCmd, _) => {
            format!("# osh\necho before; {switch}  # => before\necho after\n")
        }
        (_, Some(effect)) => format!("# osh\n{switch}\n{effect}\n"),
        (_, None) => String::new(),
    }
}

/// Code for which `eval` fails.
macro_rules! refused {
    ($code:literal) => {
        concat!("(eval '", $code, "') || echo refused  # => refused")
    };
}

/// There is none for an option that acts only on a terminal or at start-up, or changes no result.
fn effect(option: Opt) -> Option<&'static str> {
    Some(match option {
        Opt::AllExport => "color=red; printenv color  # => red",
        Opt::ErrExit => "trap 'echo stopped; exit 0' EXIT; false; echo on  # => stopped",
        Opt::NoGlob => "echo /*  # => /*",
        Opt::HashAll => "hash ls || echo disabled  # => disabled",
        Opt::History => "echo noted > /dev/null\nhistory | grep -om 1 noted | uniq  # => noted",
        Opt::Keyword => "printenv color color=red  # => red",
        Opt::NoUnset => refused!("echo $missing"),
        Opt::Verbose => "{ eval ': noted'; } 2>&1  # => : noted",
        Opt::XTrace => "{ : noted; } 2>&1  # => + : noted",
        Opt::BraceExpand => "echo {a,b}  # => {a,b}",
        Opt::NoClobber => "echo old > file; echo new > file; cat file  # => old",
        Opt::ErrTrace => "trap 'echo $FUNCNAME' ERR; f() { false; true; }; f  # => f",
        Opt::Physical => "mkdir real; ln -s real link; cd link; echo ${PWD##*/}  # => real",
        Opt::FuncTrace => "trap 'echo left' RETURN; f() { :; }; f  # => left",
        Opt::PipeFail => "false | true; echo $?  # => 1",
        Opt::Posix => "x=1 :; echo $x  # => 1",

        Opt::StrictArgParse => refused!("cd / /tmp"),
        Opt::StrictArgv => refused!("$nothing"),
        Opt::StrictArith => refused!("x=ten; echo $((x + 1))"),
        Opt::StrictArray => refused!("a=(1 2); b=\"${a[@]}\""),
        Opt::StrictControlFlow => refused!("break"),
        Opt::StrictEnvBinding => refused!("x=1 :"),
        Opt::StrictErrExit => refused!("set -e; f() { :; }; if f; then :; fi"),
        Opt::StrictNameref => refused!("declare -n ref; echo $ref"),
        Opt::StrictParseEquals => "eval '=x'; echo $?  # => 2",
        Opt::StrictParseSlice => refused!("echo ${a[@]::}"),
        Opt::StrictTilde => refused!("echo ~no-such-user"),
        Opt::StrictWordEval => refused!("x=$(printf \"\\377\"); echo ${#x}"),

        Opt::CommandSubErrExit => refused!("set -e; echo $(false)"),
        Opt::EnvObj => "setglobal ENV.COLOR = 'red'\nprintenv COLOR  # => red",
        Opt::ForLoopFrames => {
            "shopt -s parse_brace parse_func parse_paren
var getters = []
for n in (1 ..= 2) { func get() { return (n) }; call getters->append(get) }
= getters[0]()  # => (Int)   1"
        }
        Opt::InheritErrExit => "set -e; echo \"[$(false; echo on)]\"  # => []",
        Opt::InitYshGlobals => "= type(ARGV)  # => (Str)   'List'",
        Opt::NoDashGlob => "touch ./-rf notes; echo *  # => notes",
        Opt::NoXtraceOsh => "set -x; { echo quiet; } 2>&1  # => quiet",
        Opt::NullGlob => "echo first *.none last  # => first last",
        Opt::ParseAt => "var words = ['a', 'b']\necho @words  # => a b",
        Opt::ParseBrace => "if true { echo yes }  # => yes",
        Opt::ParseBracket => "assert [1 < 2]; echo $?  # => 0",
        Opt::ParseEquals => {
            "shopt -s parse_brace; hay define Box
Box a { size = 3 }
= _hay().children[0].attrs  # => (Dict)  {size: 3}"
        }
        Opt::ParseFunc => "func one() { return (1); }\n= one()  # => (Int)   1",
        Opt::ParseParen => "if (1 < 2); then echo yes; fi  # => yes",
        Opt::ParseProc => "proc greet (name) { echo hello $name; }\ngreet Ann  # => hello Ann",
        Opt::ParseTripleQuote => "printf %s '''\n  it's  # => it's\n  ''' | cut -c 1-4",
        Opt::ParseYshExprSub => "echo $[len('abc')]  # => 3",
        Opt::ParseYshString => "echo u'\\u{41}'  # => A",
        Opt::ProcessSubFail => "cat <(exit 3); echo $?  # => 3",
        Opt::SigpipeStatusOk => "set -o pipefail; yes | head -n 0; echo $?  # => 0",
        Opt::SimpleWordEval => "name='a b'; set -- $name; echo $#  # => 1",
        Opt::VerboseErrExit => {
            "(set -e; false) 2>&1 | grep -o 'failed with status 1' | uniq  # => failed with status 1"
        }
        Opt::XtraceRich => "shopt -s no_xtrace_osh; set -x\n{ cd /; } 2>&1  # => . builtin cd /",

        Opt::ExpandAliases => "alias echo='echo loudly'\necho hi  # => hi",
        Opt::NoExported => refused!("export COLOR=red"),
        Opt::NoOshBuiltins => refused!("alias l=ls"),
        Opt::NoParseBackslash => refused!("echo \\z"),
        Opt::NoParseBackticks => refused!("echo `pwd`"),
        Opt::NoParseBareWord => refused!("for i in x; do :; done"),
        Opt::NoParseDbracket => refused!("[[ a ]]"),
        Opt::NoParseDollar => refused!("echo \"5$\""),
        Opt::NoParseDparen => refused!("(( 1 ))"),
        Opt::NoParseIgnored => refused!("exit 0 > file"),
        Opt::NoParseOsh => "(eval \"echo $'a'\") || echo refused  # => refused",
        Opt::NoParseShArith => refused!("echo $(( 1 ))"),
        Opt::NoParseWordJoin => "(eval \"echo --flag=r'a'\") || echo refused  # => refused",
        Opt::ParseAtAll => "shopt -s parse_at\n(eval 'echo @-') || echo refused  # => refused",
        Opt::SimpleEcho => "echo -n  # => -n",
        Opt::SimpleEvalBuiltin => refused!("eval echo hi"),
        Opt::SimpleTestBuiltin => refused!("test a = a -a b = b"),
        Opt::SimpleTrapBuiltin => refused!("trap : EXIT"),

        Opt::DynamicScope => "f() { local x=1; g; }; g() { echo ${x-unseen}; }; f  # => unseen",
        Opt::EvalUnsafeArith => "data='a[$(echo 1)]'; a=(4 5); echo $((data))  # => 5",
        Opt::RedefineSource => "source-guard lib; source-guard lib; echo $?  # => 0",

        Opt::AssocExpandOnce => {
            "declare -A seen; key='$x'; read \"seen[$key]\" <<< 1; echo \"${!seen[@]}\"  # => $x"
        }
        Opt::CheckHash => "hash -p /no/such/expr expr; expr 1 + 1  # => 2",
        Opt::CdableVars => "top=/; cd top > /dev/null; pwd  # => /",
        Opt::DotGlob => "touch .hidden; echo *  # => .hidden",
        Opt::ExecFail => "exec /no/such/program; echo still here  # => still here",
        Opt::ExtDebug => "f() { :; }; declare -F f | cut -d ' ' -f 1,2  # => f 3",
        Opt::ExtGlob => "touch a.c b.h; echo !(*.c)  # => b.h",
        Opt::FailGlob => refused!("echo *.none"),
        Opt::GlobSkipDots => "echo .*  # => . ..",
        Opt::GlobStar => "mkdir -p a/b; touch a/b/c.txt; echo **/*.txt  # => a/b/c.txt",
        Opt::LastPipe => "echo hi | read word; echo $word  # => hi",
        Opt::LocalVarInherit => "x=outer; f() { local x; echo $x; }; f  # => outer",
        Opt::LocalVarUnset => {
            "x=outer; f() { local x=1; g; }; g() { unset x; echo ${x-gone}; }; f  # => gone"
        }
        Opt::NoCaseGlob => "touch README; echo read*  # => README",
        Opt::NoCaseMatch => "[[ YES == yes ]] && echo same  # => same",
        Opt::PatsubReplacement => "x=a; echo ${x/a/<&>}  # => <&>",
        Opt::PromptVars => "prompt='$USER>'; echo \"${prompt@P}\"  # => $USER>",
        Opt::ShiftVerbose => "shift 5 2>&1 | grep -om 1 'out of range'  # => out of range",
        Opt::SourcePath => "mkdir bin; touch bin/lib; PATH=bin source lib; echo $?  # => 1",
        Opt::VarRedirClose => ": {fd}> file; echo >&$fd || echo closed  # => closed",
        Opt::XpgEcho => "echo 'a\\x41'  # => aA",
        _ => return None,
    })
}
