//! Variables that are missing, unused, constant, or assigned where nothing sees it.

use std::collections::{HashMap, HashSet};

use super::Checker;
use crate::ast::{self, Command, Expr};
use crate::lint::model::{Form, Import, Read, ScopeId, ScopeKind, Usage, Value, Write};
use crate::lint::{Rule, Symbol, SymbolKind, Trust};
use crate::{Diagnostic, TextRange};

/// Older names of variables, with the current ones.
const RENAMED: &[(&str, &str)] =
    &[("_io", "io"), ("_match", "_group"), ("OIL_VERSION", "OILS_VERSION")];

/// Names in lower case that other programs give a meaning.
const EXTERNAL: &[&str] = &[
    "all_proxy",
    "auto_resume",
    "ftp_proxy",
    "histchars",
    "http_proxy",
    "https_proxy",
    "no_proxy",
    "renderPrompt",
];

impl Checker<'_> {
    pub(super) fn variables(&mut self) {
        let model = self.model;
        let guarded = model.reads.iter().filter(|read| read.usage == Usage::Guarded);
        let mut excused: HashSet<&str> = guarded.map(|read| &*read.name).collect();
        for read in model.reads.iter().filter(|read| read.symbol.is_none()) {
            if let Some((old, new)) = RENAMED.iter().find(|(old, _)| **old == *read.name) {
                // A script that tests for the old name may be asking which release runs it.
                if read.usage == Usage::Guarded {
                    continue;
                }
                let message = format!("'{old}' is the old name of '{new}'");
                // In `{_io}` the name is a key too, and under bash it comes from the environment.
                let holder = model.parse.syntax().covering_element(read.range).parent();
                let is_key = holder
                    .and_then(ast::DictEntry::cast)
                    .is_some_and(|it| it.range() == read.range);
                let is_free = model.settings.is_ysh
                    && !is_key
                    && self.is_unclaimed(old)
                    && self.is_unclaimed(new);
                self.warn(Rule::Deprecated, read.range, message)
                    .help(format!("write {new}"))
                    .replace_with(new, Trust::Exact.when(is_free));
            } else if read.usage != Usage::Guarded {
                self.undefined(read, &mut excused);
            }
        }
        let is_library = self.is_library();
        let lenders = self.scopes_that_lend_locals();
        for symbol in model.symbols.iter().filter(|symbol| !symbol.is_read && symbol.file.is_none())
        {
            let is_shared = match model.scope(symbol.scope).kind {
                ScopeKind::File => is_library,
                ScopeKind::Function => lenders.contains(&symbol.scope),
                ScopeKind::Callable => false,
                ScopeKind::Quoted { .. } | ScopeKind::Comprehension => true,
            };
            if !is_shared {
                self.unused(symbol);
            }
        }
        model.symbols.iter().for_each(|symbol| self.only_updated(symbol));
        self.lost_in_subshells();
    }

    fn undefined<'r>(&mut self, read: &'r Read, excused: &mut HashSet<&'r str>) {
        let (model, name) = (self.model, &*read.name);
        let is_typed = matches!(read.usage, Usage::Expr | Usage::Global);
        let is_strict = is_typed || model.settings.is_ysh && read.usage == Usage::Word;
        let is_bound_by_caller =
            model.chain(read.scope).any(|scope| match model.scope(scope).kind {
                ScopeKind::Quoted { is_foreign } => {
                    is_foreign || model.binds_anything || model.keys.contains(name)
                }
                _ => false,
            });
        let is_builtin =
            self.builtins.has_variable(name) || self.builtins.func(name).is_some() && is_strict;
        if is_builtin || is_bound_by_caller || model.mentioned.contains(name) {
            return;
        }
        let is_shouted = !name.bytes().any(|byte| byte.is_ascii_lowercase());
        let may_be_inherited = !model.settings.is_ysh
            && (is_shouted || name.starts_with('_') || EXTERNAL.contains(&name));
        if !is_strict && (read.too_early_for.is_some() || !excused.insert(name)) {
            return;
        }

        let variables =
            model.visible(read.scope).filter(|symbol| symbol.kind != SymbolKind::Function);
        // Unseen code may define the name, so only a likeness to something unused is evidence.
        let is_doubtful = model.is_open || may_be_inherited;
        let own = variables
            .filter(|symbol| !is_doubtful || is_misspelling(name, symbol))
            .map(Symbol::name);
        let builtins = self.builtins.clone();
        let near =
            self.suggestion(name, own.chain(builtins.names().filter(|_| is_typed && !is_doubtful)));
        let python = [("True", "true"), ("False", "false"), ("None", "null"), ("nil", "null")];
        let near = python
            .iter()
            .find(|(word, _)| *word == name && is_typed)
            .map(|(_, atom)| *atom)
            .or(near);
        if is_doubtful && near.is_none() {
            return;
        }

        let is_certain = is_strict
            && !is_doubtful
            && (is_typed || model.settings.stays_on("nounset"))
            && !excused.contains(name);
        let message = match read.too_early_for {
            Some(_) => format!("'{name}' is used before it is defined"),
            None if is_strict => format!("'{name}' is not defined"),
            None => format!("'{name}' is read but never assigned"),
        };
        let finding = self.report(Rule::UndefinedVariable, is_certain, read.range, message);
        if near.is_none() && is_shouted && model.settings.is_ysh && read.too_early_for.is_none() {
            finding.help(format!(
                "YSH keeps the environment in ENV: write ENV.{name}, or $[ENV.{name}] in a word"
            ));
        } else {
            finding.suggest(near);
        }
    }

    /// Reports the parser's complaint about `setvar x` without `var x` under this rule's code.
    pub(super) fn undeclared_target(&mut self, error: &Diagnostic) -> bool {
        let root = self.model.parse.syntax();
        let is_inside = root.text_range().contains_range(error.range) && !error.range.is_empty();
        let Some(name) =
            is_inside.then(|| root.covering_element(error.range)).and_then(ast::NameRef::cast)
        else {
            return false;
        };
        let mutation = name.syntax().parent_ancestors().find_map(ast::Mutation::cast);
        let is_target = |target: Expr| target.range().start() == error.range.start();
        if !error.message.contains("setvar")
            || !mutation.is_some_and(|it| it.targets().any(is_target))
        {
            return false;
        }
        self.error(Rule::UndefinedVariable, error.range, &error.message).help = error.help.clone();
        true
    }

    /// Whether the file only defines things, for whichever script sources it.
    fn is_library(&self) -> bool {
        let is_definition = |command: Command| match command {
            Command::Simple(simple) => {
                self.model.call_at(simple.range().start()).is_some_and(|call| {
                    let defining = [
                        "",
                        ".",
                        "source",
                        "source-guard",
                        "use",
                        "set",
                        "shopt",
                        "complete",
                        "unset",
                        "alias",
                    ];
                    defining.contains(&&*call.name)
                        || ["declare", "export", "readonly", "typeset"].contains(&&*call.name)
                })
            }
            Command::Function(_) | Command::Proc(_) | Command::Func(_) => true,
            Command::VarDecl(_) | Command::Mutation(_) => true,
            Command::AndOr(list) => matches!(list.first(), Some(Command::Function(_))),
            _ => false,
        };
        let guards = |name: &str| self.model.calls.iter().any(|call| call.name == name);
        self.model.provided.is_none()
            && (self.model.parse.root().commands().all(is_definition) || guards("source-guard"))
    }

    /// The shell functions that call what may be a function of another file, which sees their locals.
    fn scopes_that_lend_locals(&self) -> HashSet<ScopeId> {
        let unknown = self.model.calls.iter().filter(|call| {
            call.callee.is_none() && call.name.contains('_')
                || call.name.is_empty() && call.node.name().is_some()
        });
        unknown.map(|call| call.scope).collect()
    }

    /// `setvar n += 1`, where nothing gives `n` its first value.
    fn only_updated(&mut self, symbol: &Symbol) {
        let is_known = self.model.is_open
            || self.model.mentioned.contains(&symbol.name)
            || self.builtins.has_variable(&symbol.name);
        if symbol.is_global()
            && self.model.settings.is_ysh
            && !is_known
            && symbol.writes.iter().all(is_update)
        {
            let near =
                self.suggestion(&symbol.name, self.model.visible(ScopeId::FILE).map(Symbol::name));
            self.error(
                Rule::UndefinedVariable,
                symbol.range,
                format!("'{}' is not defined", symbol.name),
            )
            .suggest(near);
        }
    }

    fn unused(&mut self, symbol: &Symbol) {
        let name = symbol.name();
        let is_declared = |write: &&Write| {
            !matches!(write.form, Form::Definition | Form::Implicit | Form::Place)
                && !matches!(write.value, Value::Unset)
        };
        let is_implicit = |write: &Write| matches!(write.form, Form::Definition | Form::Implicit);
        let is_unset = symbol.writes.iter().all(|write| matches!(write.value, Value::Unset));
        let Some(first) = symbol.writes.first() else { return };
        if !is_unset && (is_implicit(first) || !symbol.writes.iter().any(|it| is_declared(&it))) {
            return;
        }
        let settings = &self.model.settings;
        let is_shouted = !name.bytes().any(|byte| byte.is_ascii_lowercase());
        let may_be_exported = !first.is_typed() && (is_shouted || settings.is_ever_on("allexport"));
        let is_refused = first.form == Form::Setvar && !symbol.is_global() || is_update(first);
        if may_be_exported
            || is_refused
            || name.starts_with('_')
            || name.ends_with('_')
            || self.model.reads_anything && (symbol.is_global() || !first.is_typed())
            || self.model.mentioned.contains(name)
            || self.builtins.has_variable(name)
            || EXTERNAL.contains(&name)
        {
            return;
        }
        self.warn(Rule::UnusedVariable, first.range, format!("'{name}' is never used"))
            .help("remove it, or start its name with _ to keep it");
    }

    pub(super) fn constants(&mut self) {
        let can_be_lifted = self.model.calls.iter().any(|call| call.has_word("+r"));
        for symbol in &self.model.symbols {
            let constant = symbol
                .writes
                .iter()
                .position(|write| write.is_constant() && write.subshell.is_none());
            let Some(index) = constant else { continue };
            let constant = &symbol.writes[index];
            for (other, write) in symbol.writes.iter().enumerate() {
                let follows = other > index && constant.list.contains_range(write.range);
                let is_deferred = write.form == Form::Setglobal
                    && constant.form == Form::Const
                    && write.scope != constant.scope;
                let assigns = !matches!(write.value, Value::Unset) && write.form != Form::Place;
                let is_marking = write.form == Form::Readonly
                    && matches!(write.value, Value::Unknown | Value::Array);
                let is_hay =
                    matches!(self.model.scope(symbol.scope).kind, ScopeKind::Quoted { .. })
                        && write.is_constant();
                if !(follows || is_deferred)
                    || !assigns
                    || is_marking
                    || is_hay
                    || write.form == Form::Definition
                {
                    continue;
                }
                // A shell function may be assigning its caller's local.
                let is_certain =
                    constant.form == Form::Const || write.scope == constant.scope && !can_be_lifted;
                let line = self.source.line_of(constant.range.start());
                let keyword = if constant.form == Form::Const {
                    "declare it with var instead"
                } else {
                    "leave out readonly or -r"
                };
                self.report(
                    Rule::ConstAssignment,
                    is_certain,
                    write.range,
                    format!("'{}' is a constant", symbol.name),
                )
                .help(format!("line {line} makes it one; to change it, {keyword}"));
            }
        }
    }

    /// A read whose nearest write before it was in a subshell that has ended.
    fn lost_in_subshells(&mut self) {
        let mut reported: HashMap<TextRange, HashSet<&str>> = HashMap::new();
        for read in &self.model.reads {
            let Some(symbol) = read.symbol.map(|id| self.model.symbol(id)) else { continue };
            let before =
                symbol.writes.partition_point(|write| write.range.start() <= read.range.start());
            let Some(write) = symbol.writes[..before].last() else { continue };
            let Some(subshell) = write.subshell.filter(|it| it.end() <= read.range.start()) else {
                continue;
            };
            // `(x=1; …)` and `$(IFS=:; …)` keep a change local on purpose.
            let is_deliberate =
                matches!(self.source.slice(subshell).first(), Some(b'(' | b'$' | b'`' | b'<'))
                    && (before > 1
                        || self.builtins.has_variable(&read.name)
                        || read.name.starts_with(char::is_uppercase));
            let is_reused = before > 1 && matches!(write.value, Value::Input | Value::OneOf(_));
            if is_deliberate
                || is_reused
                || write.scope != read.scope
                || read.range.is_empty()
                || write.form == Form::Place
            {
                continue;
            }
            if reported.entry(subshell).or_default().insert(&read.name) {
                let line = self.source.line_of(write.range.start());
                let message = format!(
                    "line {line} assigns '{}' in a subshell, so the change is lost",
                    read.name
                );
                self.warn(Rule::SubshellAssignment, read.range, message)
                    .help("the parts of a pipeline run in subshells; feed a loop with < <(command) instead");
            }
        }
    }

    pub(super) fn imports(&mut self) {
        let model = self.model;
        for import in &model.imports {
            match import {
                Import::Missing { range, path } => {
                    let is_bundled = path.as_os_str().as_encoded_bytes().starts_with(b"///");
                    self.report(
                        Rule::MissingFile,
                        is_bundled,
                        *range,
                        format!("there is no file {}", path.display()),
                    );
                }
                Import::NotProvided { range, name, module } => {
                    let members = model.members(*module).into_iter().flat_map(|it| it.keys());
                    let near = self.suggestion(name, members.map(|name| &**name));
                    let message = format!("the module does not provide '{name}'");
                    self.error(Rule::UnknownImport, *range, message).suggest(near);
                }
            }
        }
        for (name, range) in model.provided.iter().flatten() {
            if model.find(name, ScopeId::FILE).is_none()
                && !model.is_open
                && !model.mentioned.contains(name)
            {
                let near = self.suggestion(name, model.visible(ScopeId::FILE).map(Symbol::name));
                self.error(
                    Rule::UnknownImport,
                    *range,
                    format!("'{name}' is provided but not defined"),
                )
                .suggest(near);
            }
        }
    }
}

fn is_update(write: &Write) -> bool {
    matches!(write.value, Value::Augmented(..))
}

/// Whether `name` is more probably a slip for `symbol` than a name of its own, like `arg2` by `arg1`.
fn is_misspelling(name: &str, symbol: &Symbol) -> bool {
    !symbol.is_read
        && name.len() > 3
        && !name.ends_with(|last: char| last.is_ascii_digit())
        && name.starts_with(char::is_uppercase) == symbol.name.starts_with(char::is_uppercase)
        && name.starts_with('_') == symbol.name.starts_with('_')
}
