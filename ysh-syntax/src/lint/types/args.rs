//! The keys of the Dict that `parseArgs` of the bundled `args.ysh` returns.

use super::Type;
use super::shape::Entries;
use crate::ast::{self, Command, Expr};
use crate::lint::model::{Call, Model};

impl Model {
    /// The result of `parseArgs(spec, …)`, if `spec` comes from one plain `parser` block.
    pub(super) fn parsed_arguments(&self, call: &ast::CallExpr) -> Option<Type> {
        let name = call.callee()?.element();
        let last = name.as_node().map_or(name.as_token().cloned(), |it| it.last_token())?;
        let func =
            self.named_at(last.text_range().start()).filter(|it| it.name() == "parseArgs")?;
        let Expr::Var(spec) = call.args()?.args().next()?.1.value()? else { return None };
        let spec = self.named_at(spec.range().start())?;
        // The spec is a Dict, which any other use of it might change.
        let is_plain = spec.occurrences.len() == spec.writes.len() + 1 && spec.writes.len() <= 2;
        if !is_plain || !func.file()?.ends_with("ysh/args.ysh") {
            return None;
        }
        let place = self.parse.syntax().covering_element(spec.writes.last()?.range);
        let parser = place.ancestors().find_map(ast::SimpleCommand::cast)?;
        let mut entries = Entries::new();
        for command in parser.block()?.body()?.commands() {
            let Command::Simple(command) = command else { return None };
            entries.insert(declared_key(self.call_at(command.range().start())?)?.into(), None);
        }
        Some(Type::record(entries))
    }
}

fn declared_key(call: &Call) -> Option<&str> {
    let words: Vec<_> = call.args.iter().map(|arg| arg.text.as_deref()).collect::<Option<_>>()?;
    match &*call.name {
        "flag" => {
            let long = words.iter().find_map(|word| word.strip_prefix("--"));
            long.or_else(|| words.iter().find_map(|word| word.strip_prefix('-')))
        }
        "arg" | "rest" => words.first().copied(),
        _ => None,
    }
}
