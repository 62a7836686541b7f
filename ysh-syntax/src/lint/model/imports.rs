//! Follows `use` and `source` to the names that other files define.

use std::collections::{BTreeMap, HashMap};
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use super::collect::Pending;
use super::paths::{self, FOLDER, Speller};
use super::{Call, CallArg, Form, Model, ScopeId, SymbolId, Value, Write};
use crate::ast::{Expr, WordPart};
use crate::lint::analysis::parse_code;
use crate::lint::{Defaults, Files, Load, Symbol, SymbolKind, Type, dialect_of};
use crate::{ParseOptions, TextRange};

/// How many files may be in the middle of loading, and how many may be loaded in all.
const MAX_DEPTH: usize = 16;
const MAX_FILES: usize = 256;

/// In how many folders, from the script's own upward, a file is sought.
const MAX_FOLDERS_UP: usize = 3;

/// A `use` or a `source` that cannot work.
#[derive(Debug)]
pub(in crate::lint) enum Import {
    Missing { range: TextRange, path: PathBuf },
    NotProvided { range: TextRange, name: String, module: SymbolId },
}

/// Reads and analyses each file once.
pub(in crate::lint) struct Loader<'a> {
    files: Option<&'a dyn Files>,
    /// A file that is still loading, or that does not parse, has no model.
    loaded: HashMap<PathBuf, Option<Rc<Model>>>,
    depth: usize,
    pub defaults: Defaults,
}

enum Loaded {
    Found(Rc<Path>, Rc<Model>),
    Missing(PathBuf),
    /// It is there, but has no model.
    Unread(PathBuf),
    Unknown,
}

impl<'a> Loader<'a> {
    pub fn new(files: Option<&'a dyn Files>) -> Self {
        Self { files, loaded: HashMap::new(), depth: 0, defaults: Defaults::default() }
    }

    fn load(&mut self, path: PathBuf, options: ParseOptions) -> Loaded {
        let Some(files) = self.files else { return Loaded::Unknown };
        if !self.loaded.contains_key(&path) {
            if self.depth >= MAX_DEPTH || self.loaded.len() >= MAX_FILES {
                return Loaded::Unknown;
            }
            let Some(text) = files.read(&path) else { return Loaded::Missing(path) };
            self.loaded.insert(path.clone(), None);
            let options = dialect_of(Some(&path), &text).unwrap_or(options);
            let parse = parse_code(&text, options);
            if parse.diagnostics().is_empty() {
                self.depth += 1;
                let model = Model::build(parse, options, Some(&path), self);
                self.depth -= 1;
                self.loaded.insert(path.clone(), Some(Rc::new(model)));
            }
        }
        match self.loaded.get(&path) {
            Some(Some(model)) => Loaded::Found(path.into(), model.clone()),
            _ => Loaded::Unread(path),
        }
    }
}

impl Model {
    pub(super) fn import(
        &mut self,
        path: Option<&Path>,
        options: ParseOptions,
        pending: &Pending,
        loader: &mut Loader<'_>,
    ) {
        let is_import = |call: &&Call| matches!(&*call.name, "use" | "source" | ".");
        let calls: Vec<_> = self.calls.iter().filter(is_import).cloned().collect();
        for call in calls.iter().filter(|call| !call.has_word("--extern")) {
            let Some(file) = call.operands(&[]).first() else { continue };
            if self.functions.contains_key(&*call.name) {
                continue;
            }
            let speller = Speller::new(self, pending);
            let (loaded, is_guess) = locate(&speller, call, file, path, options, loader);
            if is_guess && call.name != "use" {
                (self.is_open, self.reads_anything) = (true, true);
            }
            self.loads.push(Load {
                range: file.range(),
                path: match &loaded {
                    Loaded::Found(path, _) => Some(path.to_path_buf()),
                    Loaded::Unread(path) => Some(path.clone()),
                    Loaded::Missing(_) | Loaded::Unknown => None,
                },
                is_module: call.name == "use",
            });
            let found = match loaded {
                Loaded::Found(path, model) => Some((path, model)),
                Loaded::Missing(path) => {
                    self.imports.push(Import::Missing { range: file.range(), path });
                    None
                }
                Loaded::Unread(_) | Loaded::Unknown => None,
            };
            match found {
                found if call.name == "use" => self.use_module(call, file, found),
                Some((path, model)) => self.source_file(call, &path, &model),
                None => (self.is_open, self.reads_anything) = (true, true),
            }
        }
    }

    fn use_module(&mut self, call: &Call, file: &CallArg, found: Option<(Rc<Path>, Rc<Model>)>) {
        let text = String::from_utf8_lossy(self.source().slice(file.range())).into_owned();
        let name =
            text.trim_end_matches(['"', '\'']).rsplit(['/', '"', '\'']).next().unwrap_or_default();
        let name = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        self.is_open |= name.contains('$');
        let at = text.rfind(name).unwrap_or(0) as u32;
        let range = TextRange::at(
            file.range().start() + crate::TextSize::from(at),
            crate::TextSize::of(name),
        );
        let range = range.intersect(file.range()).unwrap_or(file.range());

        let mut members = None;
        if let Some((path, model)) = &found {
            self.keys.extend(model.keys.iter().cloned());
            members = model.provided.as_ref().map(|provided| {
                let symbols =
                    provided.iter().filter_map(|(name, _)| model.find(name, ScopeId::FILE));
                let copy =
                    |id| (model.symbol(id).name.clone(), self.copy(model.symbol(id), path, call));
                symbols.map(copy).collect::<BTreeMap<_, _>>()
            });
        }
        self.binds_anything |= found.as_ref().is_none_or(|(_, model)| model.binds_anything);
        let ty = members.as_ref().map(|members| Type::module(members.keys().cloned().collect()));
        let module = self.bind(call.scope, name, definition(call, range, ty));
        let symbol = self.symbol_mut(module);
        if symbol.writes.len() == 1 {
            symbol.kind = SymbolKind::Module;
            if let Some((path, _)) = found {
                (symbol.file, symbol.range, symbol.extent) =
                    (Some(path), TextRange::default(), TextRange::default());
            }
        }

        for arg in call.args.iter().skip_while(|arg| arg.str() != "--pick").skip(1) {
            let (name, range) = (arg.str(), arg.range());
            // A picked name replaces the module's own, if they are the same.
            let is_taken = self
                .scope(call.scope)
                .names
                .get(name)
                .is_some_and(|&id| id != module || self.symbol(id).writes.len() > 1);
            match members.as_ref().map(|members| members.get(name)) {
                _ if !arg.is_one_word(self.source(), false) || name.is_empty() => {
                    self.is_open = true
                }
                Some(Some(&id)) if !is_taken => {
                    self.scopes[call.scope.0].names.insert(name.into(), id);
                    self.refer(range, id);
                }
                provided => {
                    if provided == Some(None) {
                        self.imports.push(Import::NotProvided {
                            range,
                            name: name.to_owned(),
                            module,
                        });
                    }
                    self.bind(call.scope, name, definition(call, range, None));
                }
            }
        }
        self.members.extend(members.map(|members| (module, members)));
    }

    fn source_file(&mut self, call: &Call, path: &Rc<Path>, other: &Model) {
        for (name, &id) in &other.scope(ScopeId::FILE).names {
            match self.scope(ScopeId::FILE).names.get(name).copied() {
                Some(own) => {
                    let own = self.symbol_mut(own);
                    own.writes.push(definition(call, call.name_range, None));
                    own.is_read = true;
                }
                None => {
                    let id = self.copy(other.symbol(id), path, call);
                    self.scopes[0].names.insert(name.clone(), id);
                }
            }
        }
        for (name, &id) in &other.functions {
            match self.functions.get(name).copied() {
                Some(own) => {
                    self.symbol_mut(own).writes.push(definition(call, call.name_range, None))
                }
                None => {
                    let id = self.copy(other.symbol(id), path, call);
                    self.functions.insert(name.clone(), id);
                }
            }
        }
        let free = other
            .reads
            .iter()
            .filter(|read| read.symbol.is_none_or(|id| other.symbol(id).is_global()));
        self.in_code.extend(free.clone().map(|read| read.name.clone()));
        self.mentioned
            .extend(free.map(|read| read.name.clone()).chain(other.mentioned.iter().cloned()));
        self.keys.extend(other.keys.iter().cloned());
        self.is_open |= other.is_open;
        self.reads_anything |= other.reads_anything;
        self.binds_anything |= other.binds_anything;
        if other.settings.is_ever_on("errexit") {
            self.settings.record("errexit", true);
        }
    }

    /// A symbol that stands for one of another file.
    fn copy(&mut self, symbol: &Symbol, path: &Rc<Path>, call: &Call) -> SymbolId {
        self.add_symbol(Symbol {
            name: symbol.name.clone(),
            file: Some(symbol.file.clone().unwrap_or_else(|| path.clone())),
            occurrences: Vec::new(),
            ty: None,
            signature: symbol.signature.clone(),
            doc: symbol.doc.clone(),
            writes: vec![definition(call, call.name_range, symbol.ty.clone())],
            is_read: true,
            ..*symbol
        })
    }

    /// The value of a string literal.
    pub fn constant_string(&self, expr: &Expr) -> Option<String> {
        let text = WordPart::cast(expr.element())?.constant(self.source())?;
        Some(String::from_utf8_lossy(&text).into_owned())
    }

    /// The items of a literal list of strings, each with the place of its text.
    pub(super) fn constant_strings(&self, list: &Expr) -> Option<Vec<(Rc<str>, TextRange)>> {
        let item = |range: TextRange| {
            let text = std::str::from_utf8(self.source().slice(range)).ok()?;
            let name = text.trim_matches(['\'', '"']);
            let quote = crate::TextSize::from(u32::from(name.len() < text.len()));
            let is_plain =
                name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte));
            (is_plain && !name.is_empty()).then(|| {
                (name.into(), TextRange::at(range.start() + quote, crate::TextSize::of(name)))
            })
        };
        match list {
            Expr::Words(words) => words.words().map(|word| item(word.range())).collect(),
            Expr::List(list) => {
                list.items().map(|it| self.constant_string(&it).and(item(it.range()))).collect()
            }
            _ => None,
        }
    }
}

/// The file that `call` loads, and whether its path is only a guess.
fn locate(
    speller: &Speller<'_>,
    call: &Call,
    file: &CallArg,
    from: Option<&Path>,
    options: ParseOptions,
    loader: &mut Loader<'_>,
) -> (Loaded, bool) {
    let folder = from.and_then(Path::parent).unwrap_or(Path::new(""));
    let named = crate::lint::directives::for_file(speller.text(), "source-path").map(PathBuf::from);
    let source_paths: Vec<_> = named
        .chain(loader.defaults.source_paths.clone())
        .map(|path| path.strip_prefix("SCRIPTDIR").map_or(path.clone(), |it| folder.join(it)))
        .collect();
    let mut first_found = |relative: &str, folders: &[&Path]| {
        let folders = folders.iter().copied().chain(source_paths.iter().map(PathBuf::as_path));
        let paths = folders.map(|folder| normalised(&folder.join(relative)));
        let mut tries = paths.map(|path| loader.load(path, options));
        tries.find(|it| !matches!(it, Loaded::Missing(_))).unwrap_or(Loaded::Unknown)
    };
    let in_folder = |text: &str| Some(text.strip_prefix(FOLDER)?.strip_prefix('/')?.to_owned());
    // A path from the top of a project is tried in the folders above the script too.
    let upward: Vec<_> = folder.ancestors().take(MAX_FOLDERS_UP).chain([Path::new("")]).collect();
    if let Some(text) = paths::directive(call.node.syntax()) {
        if text == "/dev/null" {
            return (Loaded::Unread(text.into()), false);
        }
        let loaded = first_found(&in_folder(&text).unwrap_or(text), &upward);
        if !matches!(loaded, Loaded::Unknown) {
            return (loaded, false);
        }
    }
    let Some(mut text) = speller.spell(file.node.word_parts()) else {
        let rest = speller.after_unknown_folder(file.node.word_parts());
        let rest = rest.filter(|_| call.name != "use");
        return (rest.map_or(Loaded::Unknown, |rest| first_found(&rest, &upward)), true);
    };
    if call.has_word("--builtin") {
        text.insert_str(0, "///");
    }
    if text.starts_with("///") {
        return (loader.load(text.into(), options), false);
    }
    // Only a path from the script's own folder means the same wherever the script runs.
    let is_certain = from.is_some()
        && !speller.used_variables()
        && call.node.syntax().parent().is_some_and(|it| is_top(&it));
    let loaded = match in_folder(&text) {
        Some(relative) if is_certain => loader.load(normalised(&folder.join(relative)), options),
        relative => first_found(&relative.unwrap_or(text), &[folder, Path::new("")]),
    };
    (loaded, false)
}

fn is_top(list: &crate::SyntaxNode) -> bool {
    list.parent().is_some_and(|parent| parent.kind() == crate::SyntaxKind::Root)
}

fn definition(call: &Call, range: TextRange, ty: Option<Type>) -> Write {
    let (extent, value) = (call.node.range(), ty.map_or(Value::Unknown, Value::Known));
    Write {
        range,
        extent,
        scope: call.scope,
        form: Form::Definition,
        value,
        list: extent,
        subshell: None,
    }
}

/// The path without `.`, or `..` after a name, so that a file has one spelling.
fn normalised(path: &Path) -> PathBuf {
    if path.as_os_str().as_encoded_bytes().starts_with(b"///") {
        return path.to_owned();
    }
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    normal
}
