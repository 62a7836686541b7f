//! What works on the author's machine and not elsewhere.

use super::Checker;
use crate::ast::{self, QuoteStyle, RedirectOp, VarOp, VarPrefix};
use crate::lint::model::Call;
use crate::lint::{Edit, Rule, Trust};
use crate::{SyntaxKind as K, SyntaxNode, TextRange};

impl Checker<'_> {
    /// sh takes the carriage return of a Windows line end as part of the last word.
    pub(super) fn line_ends(&mut self) {
        let text = self.source.bytes();
        let first = memchr::memchr(b'\n', text)
            .and_then(|at| at.checked_sub(1))
            .filter(|&at| text[at] == b'\r');
        let Some(first) = first.filter(|_| !self.model.settings.is_ysh) else { return };
        let carriage_return = |at: usize| TextRange::at((at as u32).into(), 1.into());
        let edits = memchr::memmem::find_iter(text, b"\r\n")
            .map(|at| Edit::replace(carriage_return(at), ""));
        self.warn(
            Rule::CarriageReturn,
            carriage_return(first),
            "this file has Windows line ends, which sh reads as part of each line",
        )
        .help("save it with Unix line ends")
        .fix("Use Unix line ends", edits.collect(), Trust::Guess);
    }

    pub(super) fn posix_construct(&mut self, node: &SyntaxNode) -> Option<()> {
        let first = || node.first_token().map(|token| token.text_range());
        let (what, range) = match node.kind() {
            K::CondCommand => ("[[ ]]", first()?),
            K::ArithCommand | K::ForArith => ("(( ))", first()?),
            K::ArrayLiteral => ("arrays", first()?),
            K::ProcessSub => ("process substitution", first()?),
            K::Select => ("select", first()?),
            K::Function if node.first_token()?.kind() == K::Keyword => {
                ("function keyword", first()?)
            }
            K::Assignment if ast::Assignment(node.clone()).is_append() => ("+=", first()?),
            K::Redirect => {
                let redirect = ast::Redirect(node.clone());
                let op = redirect.op().filter(|op| {
                    matches!(
                        op,
                        RedirectOp::HereString | RedirectOp::WriteBoth | RedirectOp::AppendBoth
                    )
                })?;
                (op.text(), redirect.op_range())
            }
            K::BracedVar => {
                let var = ast::BracedVar(node.clone());
                let what = match var.op() {
                    _ if var.is_bad() => return None,
                    _ if var.subscript().is_some() => "arrays",
                    _ if var.prefix() == Some(VarPrefix::Indirect) => "${!name}",
                    Some(VarOp::Replace { .. }) => "${name/old/new}",
                    Some(VarOp::Slice { .. }) => "${name:offset}",
                    Some(VarOp::Case(..)) => "case conversion in ${ }",
                    _ => return None,
                };
                (what, var.range())
            }
            _ => return None,
        };
        self.not_posix(what, range)
    }

    pub(super) fn posix_string(&mut self, string: &ast::SingleQuoted) -> Option<()> {
        (string.style() == QuoteStyle::Dollar)
            .then(|| self.not_posix("$'…' in many versions", string.range()))?
    }

    pub(super) fn posix_command(&mut self, call: &Call) -> Option<()> {
        match call.standard_name() {
            name @ ("source" | "declare" | "typeset" | "let" | "shopt" | "pushd" | "popd"
            | "mapfile" | "readarray") => self.not_posix(name, call.name_range),
            "[" | "test" => {
                self.not_posix("==", call.args.iter().find(|arg| arg.str() == "==")?.range())
            }
            _ => None,
        }
    }

    fn not_posix(&mut self, what: &str, range: TextRange) -> Option<()> {
        self.warn(
            Rule::NotPosix,
            range,
            format!("the first line asks for sh, which has no {what}"),
        )
        .help("start the script with #!/usr/bin/env bash or osh");
        None
    }
}
