//! The documents that the editor has open, and the scripts on disk around them.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use serde_json::{Value, json};
use ysh_syntax::lint::{Analysis, Finding, Symbol, dialect_of};
use ysh_syntax::{ParseOptions, SyntaxToken, TextRange};

use super::document::{Analysed, Document, Due};
use super::text::Text;
use super::{Refusal, items, uri};
use crate::settings::{Fault, Finder, Layout, Lint};
use crate::tools;

/// An analysed script.
pub(super) struct Script {
    pub(super) uri: String,
    pub(super) path: Option<PathBuf>,
    /// Null unless it is open.
    pub(super) version: Value,
    pub(super) text: Text,
    pub(super) options: ParseOptions,
    pub(super) analysis: Analysis,
    /// `None` if its settings exclude it.
    lint: Option<Lint>,
    findings: OnceCell<Vec<Finding>>,
}

impl Script {
    pub(super) fn location(&self, range: TextRange) -> Value {
        json!({ "uri": self.uri, "range": self.text.range(range) })
    }

    pub(super) fn token_at(&self, range: TextRange) -> Option<SyntaxToken> {
        // This searches by halves, as looking for an offset does not.
        let root = self.analysis.parse().syntax();
        root.text_range()
            .contains_range(range)
            .then(|| root.covering_element(range).into_token())?
    }

    /// The file that defines one of this script's symbols.
    pub(super) fn home(&self, symbol: &Symbol) -> Option<PathBuf> {
        symbol.file().map(real_path).or_else(|| self.path.clone())
    }

    pub(super) fn findings(&self) -> &[Finding] {
        let find = || self.lint.as_ref().map(|lint| lint.findings(&self.analysis));
        self.findings.get_or_init(|| find().unwrap_or_default())
    }
}

#[derive(Default)]
pub(super) struct Workspace {
    roots: BTreeSet<PathBuf>,
    /// By URI.
    documents: BTreeMap<String, Document>,
    settings: RefCell<Finder>,
    /// The mistakes in settings files that have been met since they were last taken.
    pub(super) faults: RefCell<Vec<Fault>>,
}

impl Workspace {
    pub(super) fn new(initialize: &Value) -> Self {
        let mut roots: BTreeSet<_> = folders(&initialize["workspaceFolders"]).collect();
        if roots.is_empty() {
            let root = initialize["rootUri"].as_str().and_then(uri::to_path);
            let root = root.or_else(|| initialize["rootPath"].as_str().map(PathBuf::from));
            roots.extend(root.as_deref().map(real_path));
        }
        Self { roots, ..Self::default() }
    }

    pub(super) fn change_folders(&mut self, event: &Value) {
        folders(&event["removed"]).for_each(|folder| _ = self.roots.remove(&folder));
        self.roots.extend(folders(&event["added"]));
    }

    pub(super) fn open(&mut self, params: &Value) -> Result<(), Refusal> {
        let (uri, item) = (uri_of(params)?, &params["textDocument"]);
        let document = Document {
            path: uri::to_path(uri).as_deref().map(real_path),
            language: item["languageId"].as_str().unwrap_or_default().to_owned(),
            version: item["version"].clone(),
            text: Text::new(text_of(item)?.into()),
            analysed: OnceCell::new(),
            due: Due::Now,
        };
        self.check_disk();
        self.forget_users(document.path.as_deref(), Due::Now);
        self.documents.insert(uri.to_owned(), document);
        Ok(())
    }

    pub(super) fn change(&mut self, params: &Value) -> Result<(), Refusal> {
        let uri = uri_of(params)?;
        let path = self.documents.get(uri).and_then(|document| document.path.clone());
        self.forget_users(path.as_deref(), Due::WhenIdle);
        let document = self.documents.get_mut(uri).ok_or_else(|| not_open(uri))?;
        document.forget(Due::Now);
        document.version = params["textDocument"]["version"].clone();
        for change in items(&params["contentChanges"]) {
            document.text = match &change["range"] {
                Value::Null => Text::new(text_of(change)?.into()),
                range => document.text.with_replaced(document.text.span(range)?, text_of(change)?),
            };
        }
        Ok(())
    }

    /// Returns the document's URI.
    pub(super) fn close<'a>(&mut self, params: &'a Value) -> Result<&'a str, Refusal> {
        let uri = uri_of(params)?;
        let document = self.documents.remove(uri).ok_or_else(|| not_open(uri))?;
        self.forget_users(document.path.as_deref(), Due::Now);
        Ok(uri)
    }

    pub(super) fn files_changed(&mut self, changes: &Value) {
        self.settings.take();
        for path in items(changes).filter_map(|it| uri::to_path(it["uri"].as_str()?)) {
            let path = real_path(&path);
            if self.document_at(&path).is_none() {
                self.forget_users(Some(&path), Due::Now);
            }
        }
    }

    /// Notices changes on disk that no watcher has reported.
    pub(super) fn check_disk(&mut self) {
        self.settings.take();
        for document in self.documents.values_mut() {
            if document.analysed.get().is_some_and(Analysed::is_out_of_date) {
                document.forget(Due::Now);
            }
        }
    }

    fn forget_users(&mut self, path: Option<&Path>, due: Due) {
        let Some(path) = path else { return };
        for document in self.documents.values_mut() {
            if document.analysed.get().is_some_and(|it| it.depends_on(path)) {
                document.forget(due);
            }
        }
    }

    /// Takes a document whose diagnostics are at least that due, with its script if it is ours.
    pub(super) fn take_due(&mut self, due: Due) -> Option<(String, Option<Rc<Script>>)> {
        let (uri, document) = self.documents.iter_mut().find(|(_, it)| it.due >= due)?;
        document.due = Due::No;
        let uri = uri.clone();
        let script = self.analysed(&uri, &self.documents[&uri]).cloned();
        Some((uri, script))
    }

    /// The open document that a request is about, unless it is for another shell.
    pub(super) fn script(&self, params: &Value) -> Result<Option<&Rc<Script>>, Refusal> {
        let uri = uri_of(params)?;
        Ok(self.analysed(uri, self.documents.get(uri).ok_or_else(|| not_open(uri))?))
    }

    /// The open documents, then the scripts in the workspace's folders and at `also`, if their text
    /// passes `is_relevant`. A file outside those folders brings the scripts beside it.
    pub(super) fn all_scripts(
        &self,
        also: Option<&Path>,
        is_relevant: impl Fn(&[u8]) -> bool,
    ) -> Vec<Rc<Script>> {
        let mut files: Vec<_> =
            self.roots.iter().flat_map(|it| tools::scripts_in(it, None)).collect();
        if let Some(folder) = also.filter(|path| !self.is_in_root(path)).and_then(Path::parent) {
            files.extend(tools::scripts_in(folder, Some(1)));
        }
        let paths: BTreeSet<_> =
            files.iter().map(|path| real_path(path)).chain(also.map(Path::to_owned)).collect();
        let closed =
            paths.iter().filter(|path| self.document_at(path).is_none()).filter_map(|path| {
                let bytes = read_file(path).filter(|bytes| is_relevant(bytes))?;
                Some(self.analyse_file(path, bytes, ParseOptions::OSH))
            });
        let open = self.documents.iter().filter_map(|(uri, it)| self.analysed(uri, it).cloned());
        open.chain(closed).collect()
    }

    /// The script at `path`, which is in the dialect `options` unless it says otherwise.
    pub(super) fn script_at(&self, path: &Path, options: ParseOptions) -> Option<Rc<Script>> {
        match self.document_at(path) {
            Some((uri, document)) => self.analysed(uri, document).cloned(),
            None => Some(self.analyse_file(path, read_file(path)?, options)),
        }
    }

    /// Whether a file is the user's to edit: open, or in a folder of the workspace if there is one.
    pub(super) fn holds(&self, path: &Path) -> bool {
        self.roots.is_empty() || self.document_at(path).is_some() || self.is_in_root(path)
    }

    fn is_in_root(&self, path: &Path) -> bool {
        self.roots.iter().any(|root| path.starts_with(root))
    }

    /// A place in a file, whether or not it is open.
    pub(super) fn location(&self, path: &Path, range: TextRange) -> Option<Value> {
        let (uri, range) = match self.document_at(path) {
            Some((uri, document)) => (uri.clone(), document.text.range(range)),
            None => (uri::from_path(path), Text::new(read_file(path)?).range(range)),
        };
        Some(json!({ "uri": uri, "range": range }))
    }

    /// What the settings say of a script's layout, or `None` if it is not to be formatted.
    pub(super) fn layout(&self, script: &Script) -> Result<Option<Layout>, Fault> {
        match &script.path {
            Some(_) if script.lint.is_none() => Ok(None),
            Some(path) => self.settings.borrow_mut().layout(path),
            None => Ok(Some(Layout::default())),
        }
    }

    /// `script` as it would be with other text.
    pub(super) fn with_text(&self, script: &Script, text: Text) -> Script {
        self.analyse(script.uri.clone(), script.path.clone(), text, script.options).0
    }

    fn analysed<'a>(&self, uri: &str, document: &'a Document) -> Option<&'a Rc<Script>> {
        let options = document.dialect()?;
        let analysed = document.analysed.get_or_init(|| {
            let (path, text) = (document.path.clone(), document.text.clone());
            let (script, loaded) = self.analyse(uri.to_owned(), path, text, options);
            Analysed::new(Script { version: document.version.clone(), ..script }, loaded)
        });
        Some(&analysed.script)
    }

    fn analyse_file(&self, path: &Path, bytes: Vec<u8>, options: ParseOptions) -> Rc<Script> {
        let options = dialect_of(Some(path), &bytes).unwrap_or(options);
        let (uri, path) = (uri::from_path(path), Some(path.to_owned()));
        Rc::new(self.analyse(uri, path, Text::new(bytes), options).0)
    }

    /// The script, and each file that it tried to load.
    fn analyse(
        &self,
        uri: String,
        path: Option<PathBuf>,
        text: Text,
        options: ParseOptions,
    ) -> (Script, Vec<PathBuf>) {
        let settings = path.as_deref().map(|path| {
            let mut finder = self.settings.borrow_mut();
            Ok((finder.lint(path, options)?, finder.is_excluded(path, false)?))
        });
        let settings =
            settings.and_then(|it| it.map_err(|it| self.faults.borrow_mut().push(it)).ok());
        let (lint, is_excluded): (Lint, _) = settings.unwrap_or_default();

        let loaded = RefCell::new(Vec::new());
        // What is in the editor comes before what is on disk.
        let read = |path: &Path| {
            let path = real_path(path);
            let open = self.document_at(&path).map(|(_, document)| document.text.bytes().to_vec());
            let bytes = open.or_else(|| read_file(&path));
            loaded.borrow_mut().push(path);
            bytes
        };
        let name = path.as_deref().unwrap_or(Path::new("untitled"));
        let analysis = lint.analyse(text.bytes(), options, name, &read);
        let (lint, findings) = ((!is_excluded).then_some(lint), OnceCell::new());
        let script =
            Script { uri, path, version: Value::Null, text, options, analysis, lint, findings };
        (script, loaded.into_inner())
    }

    fn document_at(&self, path: &Path) -> Option<(&String, &Document)> {
        self.documents.iter().find(|(_, document)| document.path.as_deref() == Some(path))
    }
}

/// Whether the path names a library inside the binary, which an editor cannot open.
pub(super) fn is_bundled(path: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().starts_with(b"///")
}

/// A file's text as an editor shows it, which is without a byte-order mark.
fn read_file(path: &Path) -> Option<Vec<u8>> {
    let bytes = tools::read_script(path)?;
    Some(bytes.strip_prefix(b"\xef\xbb\xbf").map(<[u8]>::to_vec).unwrap_or(bytes))
}

/// One name for each file, however a script spells it, and whether or not it exists yet.
pub(super) fn real_path(path: &Path) -> PathBuf {
    if is_bundled(path) {
        return path.to_owned();
    }
    path.canonicalize().unwrap_or_else(|_| match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => real_path(folder).join(name),
        _ => path.to_owned(),
    })
}

fn folders(list: &Value) -> impl Iterator<Item = PathBuf> {
    items(list).filter_map(|folder| Some(real_path(&uri::to_path(folder["uri"].as_str()?)?)))
}

fn uri_of(params: &Value) -> Result<&str, Refusal> {
    params["textDocument"]["uri"].as_str().ok_or_else(|| Refusal::missing("textDocument.uri"))
}

fn text_of(item: &Value) -> Result<&str, Refusal> {
    item["text"].as_str().ok_or_else(|| Refusal::missing("text"))
}

fn not_open(uri: &str) -> Refusal {
    Refusal::failed(format!("{uri} is not open"))
}
