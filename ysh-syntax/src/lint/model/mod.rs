//! What a script defines and refers to: the facts on which the checks stand.
//!
//! `collect` walks the tree and records scopes, calls and uses of names. `imports` adds the names of
//! other files, and `resolve` ties each use to a symbol. Only `types` follows control flow.

mod call;
mod collect;
mod commands;
mod imports;
mod paths;
mod resolve;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;
use std::rc::Rc;

pub(super) use call::{Call, CallArg};
pub(super) use imports::{Import, Loader};

use super::dialect::Settings;
use super::types::Seen;
use super::{Load, Symbol, Type};
use crate::ast::{BinaryOp, Expr, Word};
use crate::{Parse, ParseOptions, Source, TextRange, TextSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ScopeId(usize);

impl ScopeId {
    pub const FILE: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct SymbolId(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ScopeKind {
    File,
    /// A proc or a func.
    Callable,
    /// A shell function, whose locals its callees see.
    Function,
    /// Code that something else evaluates: a block, `^( )`, `^[ ]` or `^""`.
    Quoted {
        /// Whether that is unknown code, which may bind any name.
        is_foreign: bool,
    },
    Comprehension,
    Lambda,
}

#[derive(Debug)]
pub(super) struct Scope {
    pub kind: ScopeKind,
    pub parent: Option<ScopeId>,
    pub range: TextRange,
    names: BTreeMap<Rc<str>, SymbolId>,
}

/// The construct that gives a variable a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// `var`
    Var,
    /// `const`, or an attribute of a Hay block.
    Const,
    /// A parameter, a proc, a func or an import.
    Definition,
    /// `setvar`
    Setvar,
    /// `setglobal`
    Setglobal,
    /// `x=1`
    Assign,
    /// `local` or `declare`
    Local { is_readonly: bool },
    /// `readonly`
    Readonly,
    /// A loop, `read`, arithmetic and so on.
    Implicit,
    /// `&x`, which may not be assigned at all.
    Place,
}

/// What is known of the value that is written.
#[derive(Clone, Debug)]
pub(super) enum Value {
    Unknown,
    /// `local x`
    Unset,
    Known(Type),
    Expr(Expr),
    Augmented(BinaryOp, Expr),
    /// One of a loop's variables, counted from the last.
    Item {
        iterable: Expr,
        from_end: usize,
        count: usize,
    },
    Word(Word),
    /// `x+=word`
    Appended(Word),
    /// The variable of `for x in a b`.
    OneOf(Rc<[Word]>),
    /// A field or a line that was read.
    Input,
    /// The result of shell arithmetic.
    Number,
    Array,
}

#[derive(Clone, Debug)]
pub(super) struct Write {
    /// The name.
    pub range: TextRange,
    /// The construct, after which the value is there.
    pub extent: TextRange,
    pub scope: ScopeId,
    pub form: Form,
    pub value: Value,
    /// The innermost list of commands that holds it.
    pub list: TextRange,
    /// The innermost subshell that holds it.
    pub subshell: Option<TextRange>,
}

/// The construct that reads a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Usage {
    /// In an expression or a splice, where a missing variable is an error.
    Expr,
    /// The container in `setglobal d.key = 1`.
    Global,
    /// `$x`
    Word,
    /// In shell arithmetic, where a missing variable is zero.
    Arith,
    /// `${x:-}`, `export x` and others that expect it to be missing at times.
    Guarded,
}

#[derive(Clone, Debug)]
pub(super) struct Read {
    pub name: Rc<str>,
    pub range: TextRange,
    pub scope: ScopeId,
    pub usage: Usage,
    /// The outermost loop that holds it, within its proc or function.
    pub in_loop: Option<TextRange>,
    pub symbol: Option<SymbolId>,
    /// A variable of its name that does not exist yet when it runs.
    pub too_early_for: Option<SymbolId>,
}

#[derive(Debug)]
pub(super) struct Model {
    pub parse: Parse,
    pub settings: Settings,
    scopes: Vec<Scope>,
    pub symbols: Vec<Symbol>,
    /// Shell functions, which have a namespace of their own.
    functions: BTreeMap<Rc<str>, SymbolId>,
    pub reads: Vec<Read>,
    pub calls: Vec<Call>,
    pub imports: Vec<Import>,
    pub loads: Vec<Load>,
    /// Each resolved name, by where it starts.
    pub references: BTreeMap<TextSize, (TextRange, SymbolId)>,
    /// What each module provides.
    members: HashMap<SymbolId, BTreeMap<Rc<str>, SymbolId>>,
    /// The strings in `__provide__`, if it is a literal list.
    pub provided: Option<Vec<(Rc<str>, TextRange)>>,
    /// Names that are passed as text, and so may be read or assigned out of sight.
    pub mentioned: HashSet<Rc<str>>,
    /// Those of them that stand in code, such as a trap's action or a sourced file.
    pub in_code: HashSet<Rc<str>>,
    /// Dict keys and capture names: possible methods, and possible variables of quoted code.
    pub keys: HashSet<Rc<str>>,
    /// Whether unseen code, or a computed name, may define any variable.
    pub is_open: bool,
    /// Whether a computed name may read any variable.
    pub reads_anything: bool,
    /// Whether quoted code may be given variables of any name.
    pub binds_anything: bool,
    /// Whether a name that is only mentioned can reach a YSH variable.
    pub takes_names: bool,
    /// What the flow found at each place where a variable is named.
    pub seen: HashMap<TextSize, Seen>,
}

impl Model {
    pub fn build(
        parse: Parse,
        options: ParseOptions,
        path: Option<&Path>,
        loader: &mut Loader<'_>,
    ) -> Self {
        let range = parse.syntax().text_range();
        let file = Scope { kind: ScopeKind::File, parent: None, range, names: BTreeMap::new() };
        let mut model = Self {
            settings: Settings::new(
                parse.source().bytes(),
                options,
                loader.defaults.shell.as_deref(),
            ),
            parse,
            scopes: vec![file],
            symbols: Vec::new(),
            functions: BTreeMap::new(),
            reads: Vec::new(),
            calls: Vec::new(),
            imports: Vec::new(),
            loads: Vec::new(),
            references: BTreeMap::new(),
            members: HashMap::new(),
            provided: None,
            mentioned: HashSet::new(),
            in_code: HashSet::new(),
            keys: HashSet::new(),
            is_open: false,
            reads_anything: false,
            binds_anything: false,
            takes_names: true,
            seen: HashMap::new(),
        };
        if path.and_then(Path::extension).is_some_and(|it| it == "bash") {
            model.settings.shell.get_or_insert(super::dialect::Shell::Bash);
        }
        let pending = collect::collect(&mut model);
        model.import(path, options, &pending, loader);
        model.resolve(pending);
        model.infer_types();
        model
    }

    pub fn source(&self) -> &Source {
        self.parse.source()
    }

    pub fn scope(&self, id: ScopeId) -> &Scope {
        &self.scopes[id.0]
    }

    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0]
    }

    pub fn symbol_mut(&mut self, id: SymbolId) -> &mut Symbol {
        &mut self.symbols[id.0]
    }

    pub fn symbol_ids(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.symbols.len()).map(SymbolId)
    }

    /// The symbol whose name starts at `offset`.
    pub fn id_at(&self, offset: TextSize) -> Option<SymbolId> {
        self.references.get(&offset).map(|&(_, id)| id)
    }

    pub fn named_at(&self, offset: TextSize) -> Option<&Symbol> {
        self.id_at(offset).map(|id| self.symbol(id))
    }

    /// The simple command that starts at `offset`.
    pub fn call_at(&self, offset: TextSize) -> Option<&Call> {
        let found = self.calls.binary_search_by_key(&offset, |call| call.node.range().start());
        found.ok().map(|index| &self.calls[index])
    }

    /// A scope and those around it, innermost first.
    pub fn chain(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&id| self.scope(id).parent)
    }

    pub fn scope_at(&self, offset: TextSize) -> ScopeId {
        let started = self.scopes.partition_point(|scope| scope.range.start() <= offset);
        let mut chain = self.chain(ScopeId(started.saturating_sub(1)));
        chain.find(|&id| self.scope(id).range.contains_inclusive(offset)).unwrap_or(ScopeId::FILE)
    }

    pub fn find(&self, name: &str, scope: ScopeId) -> Option<SymbolId> {
        self.chain(scope).find_map(|id| self.scope(id).names.get(name).copied())
    }

    /// The symbols that code in `scope` can name, innermost first.
    pub fn visible(&self, scope: ScopeId) -> impl Iterator<Item = &Symbol> {
        let variables = self.chain(scope).flat_map(|id| self.scope(id).names.iter());
        let unshadowed = variables.filter(move |&(name, &id)| self.find(name, scope) == Some(id));
        unshadowed.chain(&self.functions).map(|(_, &id)| self.symbol(id))
    }

    /// The shell function of this name.
    pub fn function(&self, name: &str) -> Option<&Symbol> {
        self.functions.get(name).map(|&id| self.symbol(id))
    }

    /// Whether any scope has a variable, a proc or a function of this name.
    pub fn claims(&self, name: &str) -> bool {
        self.functions.contains_key(name)
            || self.scopes.iter().any(|it| it.names.contains_key(name))
    }

    /// What the module `id` provides, if that is known.
    pub fn members(&self, id: SymbolId) -> Option<&BTreeMap<Rc<str>, SymbolId>> {
        self.members
            .get(&id)
            .filter(|_| self.symbol(id).writes.iter().all(|it| it.form == Form::Definition))
    }

    fn add_symbol(&mut self, symbol: Symbol) -> SymbolId {
        self.symbols.push(symbol);
        SymbolId(self.symbols.len() - 1)
    }

    fn refer(&mut self, range: TextRange, id: SymbolId) {
        if self.references.insert(range.start(), (range, id)).is_none() {
            self.symbol_mut(id).occurrences.push(range);
        }
    }
}

pub(super) fn is_identifier(text: &str) -> bool {
    !text.is_empty()
        && !text.starts_with(|first: char| first.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// The part of `range` after a one-byte sigil.
pub(super) fn after_sigil(range: TextRange) -> TextRange {
    TextRange::new((range.start() + TextSize::of('$')).min(range.end()), range.end())
}
