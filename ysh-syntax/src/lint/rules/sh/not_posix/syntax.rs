//! The syntax and the variables that POSIX lacks.

use super::Needs::{Bash, Busybox, Dash};
use super::report;
use crate::lint::rules::prelude::*;

/// Variables that bash fills, and that are empty elsewhere.
const BASH_VARIABLES: &str = "\
    BASHOPTS BASHPID BASH_ALIASES BASH_ARGC BASH_ARGV BASH_ARGV0 BASH_CMDS BASH_COMMAND \
    BASH_EXECUTION_STRING BASH_LINENO BASH_REMATCH BASH_SOURCE BASH_SUBSHELL BASH_VERSINFO \
    COMP_CWORD COMP_WORDS DIRSTACK EPOCHREALTIME EPOCHSECONDS EUID FUNCNAME GROUPS HISTCMD \
    HOSTNAME HOSTTYPE MACHTYPE MAPFILE OSTYPE PIPESTATUS RANDOM SECONDS SHELLOPTS SHLVL SRANDOM \
    UID _";

pub fn node(cx: &mut Checker<'_>, node: &SyntaxNode) -> Option<()> {
    let (number, needs, what) = match node.kind() {
        K::CondCommand => (3010, Busybox, "[[ ]]"),
        K::ArithCommand => (3006, Bash, "(( ))"),
        K::ForArith => (3005, Bash, "for (( ))"),
        K::ArrayLiteral => (3030, Bash, "arrays"),
        K::ProcessSub => (3001, Bash, "process substitution"),
        K::ExtGlob => (3002, Bash, "extended globs"),
        K::Select => (3008, Bash, "select"),
        K::Coproc => (3032, Bash, "coproc"),
        K::DoubleQuoted if cx.source.slice(node.text_range()).starts_with(b"$") => {
            (3004, Bash, "$\"…\"")
        }
        K::ArithSub if cx.source.slice(node.text_range()).starts_with(b"$[") => {
            (3007, Bash, "$[ ]")
        }
        K::Assignment if Assignment(node.clone()).is_append() => (3024, Bash, "+="),
        K::Assignment if Assignment(node.clone()).subscript().is_some() => (3054, Bash, "arrays"),
        K::Pipeline if cx.source.slice(node.text_range()).starts_with(b"! ! ") => {
            (2325, Bash, "repeated !")
        }
        K::Timed => match Timed(node.clone()).command()? {
            Command::Simple(_) => return None,
            Command::Pipeline(_) => (2176, Dash, "time for a pipeline"),
            _ => (2177, Bash, "time for a compound command"),
        },
        K::CommandSub | K::Backtick => {
            let call =
                cx.call_of(&only(node.children().find_map(CommandList::cast)?.commands())?)?;
            only(call.node.redirects())
                .filter(|it| call.node.name().is_none() && it.op() == Some(RedirectOp::Read))?;
            (if node.kind() == K::CommandSub { 3034 } else { 3035 }, Bash, "$(<file)")
        }
        K::Function => return function(cx, &Function(node.clone())),
        K::Redirect => return redirect(cx, &Redirect(node.clone())),
        K::BracedVar => return expansion(cx, &BracedVar(node.clone())),
        K::Word => return word(cx, &Word(node.clone())),
        _ => return None,
    };
    report(cx, number, needs, what, node.first_token()?.text_range())
}

pub fn token(cx: &mut Checker<'_>, token: &SyntaxToken) -> Option<()> {
    let (text, range) = (token.text(), token.text_range());
    let is_arithmetic = || Some(matches!(token.parent()?.kind(), K::ArithUnary | K::ArithBinary));
    let (number, needs, what) = match (token.kind(), text) {
        (K::SingleQuoted, _) if text.starts_with('$') => (3003, Busybox, "$'…' in many versions"),
        (K::Operator, "|&") => (3029, Bash, text),
        (K::Operator, ";&" | ";;&") => (2127, Bash, text),
        (K::Operator, "++" | "--") if is_arithmetic()? => (3018, Bash, text),
        (K::Operator, "**") if is_arithmetic()? => (3019, Bash, text),
        (K::ArithNumber | K::Literal, _)
            if text.split_once('#').is_some_and(|it| is_number(it.0))
                && token.parent_ancestors().any(|it| it.kind() == K::ArithSub) =>
        {
            (3052, Bash, "base#number")
        }
        (K::SimpleVar, _) => return variable(cx, &text[1..], range),
        (K::NameRef, _) => return variable(cx, text, range),
        _ => return None,
    };
    report(cx, number, needs, what, range)
}

fn variable(cx: &mut Checker<'_>, name: &str, range: TextRange) -> Option<()> {
    if name.starts_with(char::is_lowercase)
        || !is_among(name, BASH_VARIABLES)
        || cx.model.find(name, cx.model.scope_at(range.start())).is_some()
    {
        return None;
    }
    // A test of one is how a script finds out which shell runs it.
    let is_probe =
        cx.model.reads.iter().any(|read| read.usage == Usage::Guarded && &*read.name == name);
    report(cx, 3028, if is_probe || name == "_" { Dash } else { Bash }, &format!("${name}"), range)
}

fn function(cx: &mut Checker<'_>, function: &Function) -> Option<()> {
    let (first, name) = (function.syntax().first_token()?, function.name()?.range());
    if first.kind() == K::Keyword {
        let has_parentheses =
            function.syntax().children_with_tokens().any(|it| it.kind() == K::Punct);
        report(
            cx,
            if has_parentheses { 2112 } else { 2113 },
            Bash,
            "function keyword",
            first.text_range(),
        );
    }
    if !is_identifier(&cx.text(name)) {
        report(cx, 3033, Bash, "function names with punctuation", name);
    }
    None
}

fn redirect(cx: &mut Checker<'_>, redirect: &Redirect) -> Option<()> {
    let (op, target) = (redirect.op()?, cx.spell(&redirect.target()?));
    let (number, needs, what) = match (op, redirect.descriptor()) {
        (RedirectOp::HereString, _) => (3011, Bash, op.text()),
        (RedirectOp::WriteBoth | RedirectOp::AppendBoth, _) => (3020, Busybox, op.text()),
        (_, Some(Descriptor::Variable(_))) => (3022, Bash, "named descriptors"),
        (_, Some(Descriptor::Number(10..))) => (3023, Busybox, "descriptors above 9"),
        (RedirectOp::DupWrite, None)
            if target.is_constant() && !is_number(&target.text) && target.text != "-" =>
        {
            (3021, Busybox, ">& to a file")
        }
        _ if target.text.starts_with("/dev/tcp/") || target.text.starts_with("/dev/udp/") => {
            (3025, Bash, "/dev/tcp or /dev/udp")
        }
        _ if op != RedirectOp::HereDoc && target.has_glob() => (3031, Bash, "globs in redirects"),
        _ => return None,
    };
    report(cx, number, needs, what, redirect.op_range())
}

fn expansion(cx: &mut Checker<'_>, var: &BracedVar) -> Option<()> {
    let name = var.name().filter(|_| !var.is_bad())?;
    let is_all = matches!(name.text(), "@" | "*");
    let is_indirect = var.prefix() == Some(VarPrefix::Indirect);
    let (number, needs, what) = match var.op() {
        _ if is_indirect && var.subscript().is_some() => (3055, Bash, "${!array[@]}"),
        _ if var.subscript().is_some() => (3054, Bash, "arrays"),
        Some(VarOp::Names(_)) => (3056, Bash, "${!prefix*}"),
        _ if is_indirect => (3053, Bash, "${!name}"),
        Some(VarOp::Replace { .. }) => (3060, Busybox, "${name/old/new}"),
        Some(VarOp::Slice { .. }) => (3057, Busybox, "${name:offset}"),
        Some(VarOp::Case(..) | VarOp::Transform(_)) => (3059, Bash, "conversions in ${ }"),
        Some(VarOp::Strip(..)) if is_all => (3058, Bash, "operators on all the arguments"),
        None if is_all && var.prefix().is_some() => (3058, Bash, "operators on all the arguments"),
        _ => return variable(cx, name.text(), var.range()),
    };
    report(cx, number, needs, what, var.range())
}

fn word(cx: &mut Checker<'_>, word: &Word) -> Option<()> {
    if !cx.source.slice(word.range()).iter().any(|byte| b"{^".contains(byte)) {
        return None;
    }
    let word = cx.spell(word);
    if word.brace_expansion().is_some() && matches!(word.place(), Place::Command | Place::Item) {
        report(cx, 3009, Bash, "brace expansion", word.range)
    } else if word.bare.contains("[^") && word.has_glob() && word.place() != Place::Whole {
        report(cx, 3026, Busybox, "[^…] in globs, only [!…]", word.range)
    } else {
        None
    }
}
