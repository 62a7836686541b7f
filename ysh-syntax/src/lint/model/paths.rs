//! Works out which file a word such as `"$DIR/lib.sh"` names, without running anything.

use std::cell::Cell;

use super::collect::Pending;
use super::{Call, Model, ScopeId, Value};
use crate::ast::{self, Command, Expr, Parameter, StripOp, TestOp, VarOp, WordPart};
use crate::{SyntaxKind, SyntaxNode};

/// Stands for the folder of the script, at the start of a path.
pub(super) const FOLDER: &str = "\0";
/// The script's own path.
const SCRIPT: &str = "\0/script";

/// How many variables one path may go through, which also ends a circle of them.
const MAX_VARIABLES: u32 = 32;

pub(super) struct Speller<'a> {
    model: &'a Model,
    pending: &'a Pending,
    variables_seen: Cell<u32>,
}

impl<'a> Speller<'a> {
    pub fn new(model: &'a Model, pending: &'a Pending) -> Self {
        Self { model, pending, variables_seen: Cell::new(0) }
    }

    /// The script.
    pub fn text(&self) -> &[u8] {
        self.model.source().bytes()
    }

    /// Whether a path relied on one of the script's variables, which other code may have changed.
    pub fn used_variables(&self) -> bool {
        self.variables_seen.get() > 0
    }

    /// The path that `parts` spell, with [`FOLDER`] for the script's folder.
    pub fn spell(&self, parts: impl IntoIterator<Item = WordPart>) -> Option<String> {
        parts.into_iter().map(|part| self.part(&part)).collect()
    }

    /// The `lib.sh` of `"$anything/lib.sh"`.
    pub fn after_unknown_folder(&self, parts: Vec<WordPart>) -> Option<String> {
        let unquoted = parts.into_iter().flat_map(|part| match part {
            WordPart::DoubleQuoted(string) => string.parts().collect(),
            part => vec![part],
        });
        Some(self.spell(unquoted.skip(1))?.strip_prefix('/')?.to_owned())
    }

    fn part(&self, part: &WordPart) -> Option<String> {
        match part {
            WordPart::DoubleQuoted(string) => self.spell(string.parts()),
            WordPart::SimpleVar(variable) => self.parameter(&variable.parameter()),
            WordPart::BracedVar(variable) => self.braced(variable),
            WordPart::CommandSub(commands) => self.output(&commands.body()?),
            WordPart::Backtick(commands) => self.output(&commands.body()?),
            WordPart::ExprSub(inner) => self.expr(&inner.expr()?),
            _ => String::from_utf8(part.constant(self.model.source())?.into_owned()).ok(),
        }
    }

    fn expr(&self, expr: &Expr) -> Option<String> {
        match expr {
            Expr::Var(name) => self.variable(name.text()),
            Expr::Binary(chain) => {
                let rest = chain.rest().map(|(op, _, operand)| match op {
                    ast::BinaryOp::Concat => self.expr(&operand),
                    _ => None,
                });
                std::iter::once(self.expr(&chain.first()?)).chain(rest).collect()
            }
            _ => self.part(&WordPart::cast(expr.element())?),
        }
    }

    fn braced(&self, variable: &ast::BracedVar) -> Option<String> {
        if variable.prefix().is_some() {
            return None;
        }
        let parameter = variable.parameter()?;
        match variable.op() {
            None => self.parameter(&parameter),
            Some(VarOp::Strip(StripOp::ShortestSuffix, pattern))
                if pattern.syntax().text() == "/*" =>
            {
                self.parameter(&parameter).map(|path| parent(&path))
            }
            Some(VarOp::Test { op: TestOp::Default | TestOp::Assign, word, .. }) => {
                self.spell(word.parts())
            }
            Some(_) => None,
        }
    }

    fn parameter(&self, parameter: &Parameter) -> Option<String> {
        match parameter {
            Parameter::Positional(0) => Some(SCRIPT.to_owned()),
            Parameter::Named(name) => self.variable(name),
            _ => None,
        }
    }

    fn variable(&self, name: &str) -> Option<String> {
        match name {
            "LIB_YSH" => return Some("///ysh".to_owned()),
            "LIB_OSH" => return Some("///osh".to_owned()),
            "_this_dir" => return Some(FOLDER.to_owned()),
            "BASH_SOURCE" => return Some(SCRIPT.to_owned()),
            _ if self.variables_seen.get() >= MAX_VARIABLES => return None,
            _ => self.variables_seen.set(self.variables_seen.get() + 1),
        }
        let declared = self.model.symbols.iter().filter(|symbol| symbol.name() == name);
        let assigned = self.pending.writes.iter().filter(|(other, _)| &**other == name);
        let writes = declared.flat_map(|it| &it.writes).chain(assigned.map(|(_, write)| write));
        // `local dir` and `export dir` give no value.
        let mut values = writes.filter(|write| {
            !matches!(write.value, Value::Unset) && write.form != super::Form::Place
        });
        let write = values.next().filter(|_| values.next().is_none())?;
        match &write.value {
            Value::Word(word) => self.spell(word.parts()),
            Value::Expr(expr) => self.expr(expr),
            _ => None,
        }
    }

    /// What `dirname X`, `realpath X` or `cd X && pwd` prints.
    fn output(&self, list: &ast::CommandList) -> Option<String> {
        let mut steps = Vec::new();
        for command in list.commands() {
            match command {
                Command::AndOr(chain) => {
                    steps.extend(chain.first());
                    let rest = chain.rest().filter(|(op, ..)| *op == ast::AndOrOp::And);
                    steps.extend(rest.map(|(.., step)| step));
                }
                command => steps.push(command),
            }
        }
        let (mut folder, mut printed) = (None, None);
        for step in steps {
            let Command::Simple(simple) = step else { return None };
            let call = Call::new(&simple, ScopeId::FILE, self.model.source());
            let operand = || self.spell(call.operands(&[]).first()?.node.word_parts());
            match &*call.name {
                "cd" | "pushd" => folder = Some(operand()?),
                "pwd" => printed = folder.clone(),
                "dirname" => printed = Some(parent(&operand()?)),
                "realpath" | "readlink" | "echo" => printed = Some(operand()?),
                "unset" => {}
                _ => return None,
            }
        }
        printed
    }
}

fn parent(path: &str) -> String {
    match path.trim_end_matches('/').rsplit_once('/') {
        Some((folder, name)) if !matches!(name, "." | "..") => folder.to_owned(),
        _ => format!("{path}/.."),
    }
}

/// The path in a `# shellcheck source=PATH` comment above a command.
pub(super) fn directive(command: &SyntaxNode) -> Option<String> {
    let tokens = std::iter::successors(command.first_token()?.prev_token(), |it| it.prev_token());
    // The command need not start its line, as in `test -f x && . x`.
    let above = tokens.skip_while(|token| token.kind() != SyntaxKind::Newline);
    above.take_while(|token| token.kind().is_trivia()).find_map(|comment| {
        let settings =
            comment.text().strip_prefix('#')?.trim_start().strip_prefix("shellcheck ")?;
        let path = settings.split_whitespace().find_map(|it| it.strip_prefix("source="))?;
        Some(path.trim_matches(['"', '\'']).replace("SCRIPTDIR", FOLDER))
    })
}
