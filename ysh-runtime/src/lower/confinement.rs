//! Finds the shell code that can do nothing but print and set variables.

use bstr::ByteSlice;
use ysh_syntax::ast::{self, Argument, Command, Descriptor, RedirectOp, WordPart};
use ysh_syntax::{Source, SyntaxNode};
use ysh_value::Str;

use crate::code::is_name;
use crate::code::process::Confined;

/// A command substitution inside is passed over, as it is a subshell of its own.
pub(super) fn confinement(
    body: &SyntaxNode,
    source: &Source,
    is_function: bool,
) -> Option<Confined> {
    let mut confined = Confined { commands: Vec::new() };
    let mut pending = vec![(body.clone(), false)];
    while let Some((node, mut is_in_loop)) = pending.pop() {
        match WordPart::cast(node.clone()) {
            Some(WordPart::CommandSub(_) | WordPart::Backtick(_) | WordPart::CommandSplice(_)) => {
                continue;
            }
            Some(WordPart::ProcessSub(_) | WordPart::ExprSub(_) | WordPart::ExprSplice(_)) => {
                return None;
            }
            None if ast::Expr::cast(node.clone()).is_some() => return None,
            _ => {}
        }
        match Command::cast(node.clone()) {
            Some(Command::Simple(simple)) => {
                add(&mut confined, &simple, source, is_function, is_in_loop)?
            }
            Some(Command::While(_) | Command::For(_) | Command::ForArith(_)) => is_in_loop = true,
            Some(Command::Pipeline(pipeline)) if pipeline.commands().count() == 1 => {}
            Some(Command::AndOr(_) | Command::BraceGroup(_) | Command::Redirected(_)) => {}
            Some(Command::If(_) | Command::Case(_) | Command::Cond(_) | Command::Arith(_))
            | None => {}
            Some(_) => return None,
        }
        let redirect = ast::Redirect::cast(node.clone());
        if redirect.is_some_and(|it| !is_confined_redirect(&it, source)) {
            return None;
        }
        pending.extend(node.children().map(|child| (child, is_in_loop)));
    }
    Some(confined)
}

fn add(
    confined: &mut Confined,
    command: &ast::SimpleCommand,
    source: &Source,
    is_function: bool,
    is_in_loop: bool,
) -> Option<()> {
    let Some(name) = command.name() else { return Some(()) };
    let name = name
        .literal(source)
        .filter(|name| **name == *b"[" || name.find_byteset("*?[{~").is_none())?;
    if command.typed_args().is_some() || command.block().is_some() {
        return None;
    }
    let mut arguments = command.arguments().skip(1);
    let is_confined = match &*name {
        b"echo" | b"printf" | b"write" | b"true" | b"false" | b":" | b"test" | b"[" | b"pwd"
        | b"let" | b"exit" | b"read" => true,
        b"return" | b"shift" => is_function,
        b"set" => is_function && arguments.next().is_some_and(|it| is_one_of(&it, &["--"], source)),
        b"local" => is_function && arguments.all(|it| only_makes_locals(&it, source)),
        b"break" | b"continue" => is_in_loop && arguments.next().is_none(),
        _ => false,
    };
    match confined.commands.iter_mut().find(|(known, _)| **known == *name) {
        Some((_, all_confined)) => *all_confined &= is_confined,
        None => confined.commands.push((Str::from(&*name), is_confined)),
    }
    Some(())
}

fn is_one_of(argument: &Argument, texts: &[&str], source: &Source) -> bool {
    let Argument::Word(word) = argument else { return false };
    word.constant(source).is_some_and(|text| texts.iter().any(|it| it.as_bytes() == &*text))
}

/// Whether an argument of `local` is certainly not a flag such as `-g` or `-`.
fn only_makes_locals(argument: &Argument, source: &Source) -> bool {
    let Argument::Word(word) = argument else { return true };
    word.constant(source).is_some_and(|text| is_name(&text))
        || is_one_of(argument, &["-a", "-A", "-i", "-r"], source)
}

/// Standard output may be sent elsewhere, but not copied, as no descriptor stands for it.
fn is_confined_redirect(redirect: &ast::Redirect, source: &Source) -> bool {
    let target = redirect.target().and_then(|word| word.constant(source));
    !matches!(redirect.descriptor(), Some(Descriptor::Variable(_)))
        && match redirect.op() {
            Some(RedirectOp::HereString) => true,
            Some(RedirectOp::HereDoc) | None => false,
            Some(RedirectOp::DupWrite | RedirectOp::DupRead) => target.as_deref() == Some(b"2"),
            Some(_) => target.as_deref() == Some(b"/dev/null"),
        }
}

#[cfg(test)]
mod tests {
    use ysh_syntax::ParseOptions;

    use super::*;

    /// The commands that must be functions for the code to be confined.
    fn open_names(code: &str) -> Option<Vec<String>> {
        let parse = ysh_syntax::parse(code.as_bytes(), ParseOptions::OSH);
        let confined = confinement(&parse.syntax(), parse.source(), true)?;
        Some(
            confined
                .commands
                .iter()
                .filter(|(_, is_confined)| !is_confined)
                .map(|(name, _)| name.to_string())
                .collect(),
        )
    }

    #[test]
    fn ordinary_functions_are_confined() {
        for code in [
            r#"local s="${1%x}" n=$(( $2 + 1 )) a=(b 'c'); printf '%s\n' "$s$n" >&2; return 1"#,
            r#"for x in "$@"; do case $x in a) continue ;; esac; [[ $x < b ]] && echo "$(rm x)"; done"#,
            "for ((i = 0; i < 3; i++)); do if ! read -r a <<<b; then x[i]=1; fi; done 2>/dev/null",
        ] {
            assert_eq!(open_names(code), Some(vec![]), "{code}");
        }
    }

    #[test]
    fn what_could_reach_further_is_noticed() {
        for code in ["cd /", "set -e", "local -g x", "local $flags x", "shift; cd", "break"] {
            assert_eq!(open_names(code).map(|names| names.len()), Some(1), "{code}");
        }
        for code in ["$x", "a | b", ": &", "f() { :; }", ": >file", ": 2>&1", ": <(:)", "var x = 1"]
        {
            assert_eq!(open_names(code), None, "{code}");
        }
    }
}
