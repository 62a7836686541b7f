//! The documents that the editor has open, and the scripts on disk around them.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use serde_json::{Value, json};
use ysh_syntax::lint::{Analysis, Files, Symbol, dialect_of};
use ysh_syntax::{ParseOptions, SyntaxToken, TextRange};

use super::text::Text;
use super::{Refusal, items, uri};
use crate::tools;

/// An analysed script.
pub(super) struct Script {
    pub(super) uri: String,
    pub(super) path: Option<PathBuf>,
    pub(super) text: Text,
    pub(super) options: ParseOptions,
    pub(super) analysis: Analysis,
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
}

struct Document {
    path: Option<PathBuf>,
    /// Settles the dialect when neither a `#!` line nor the name does.
    language: String,
    version: Value,
    text: Text,
    script: OnceCell<Rc<Script>>,
}

#[derive(Default)]
pub(super) struct Workspace {
    roots: Vec<PathBuf>,
    /// By URI.
    documents: BTreeMap<String, Document>,
    /// Counts the changes that may have altered an analysis.
    pub(super) revision: u64,
}

impl Workspace {
    pub(super) fn new(initialize: &Value) -> Self {
        let folders = items(&initialize["workspaceFolders"]).map(|folder| &folder["uri"]);
        let uris = folders.chain([&initialize["rootUri"]]).filter_map(Value::as_str);
        let roots: BTreeSet<_> = uris.filter_map(uri::to_path).collect();
        Self { roots: roots.into_iter().collect(), ..Self::default() }
    }

    pub(super) fn open(&mut self, params: &Value) -> Result<(), Refusal> {
        let (uri, item) = (uri_of(params)?, &params["textDocument"]);
        let document = Document {
            path: uri::to_path(uri).as_deref().map(real_path),
            language: item["languageId"].as_str().unwrap_or_default().to_owned(),
            version: item["version"].clone(),
            text: Text::new(text_of(item)?.into()),
            script: OnceCell::new(),
        };
        self.documents.insert(uri.to_owned(), document);
        self.forget_analyses();
        Ok(())
    }

    pub(super) fn change(&mut self, params: &Value) -> Result<(), Refusal> {
        self.forget_analyses();
        let uri = uri_of(params)?;
        let document = self.documents.get_mut(uri).ok_or_else(|| not_open(uri))?;
        document.version = params["textDocument"]["version"].clone();
        for change in items(&params["contentChanges"]) {
            document.text = match &change["range"] {
                Value::Null => Text::new(text_of(change)?.into()),
                range => document.text.with_replaced(document.text.span(range)?, text_of(change)?),
            };
        }
        Ok(())
    }

    pub(super) fn close(&mut self, params: &Value) -> Result<(), Refusal> {
        self.documents.remove(uri_of(params)?);
        self.forget_analyses();
        Ok(())
    }

    /// Any script may load the one that changed.
    pub(super) fn forget_analyses(&mut self) {
        self.revision += 1;
        self.documents.values_mut().for_each(|document| _ = document.script.take());
    }

    /// The open document that a request is about.
    pub(super) fn script(&self, params: &Value) -> Result<&Rc<Script>, Refusal> {
        let uri = uri_of(params)?;
        Ok(self.analysed(uri, self.documents.get(uri).ok_or_else(|| not_open(uri))?))
    }

    /// Each open document, with its version.
    pub(super) fn open_scripts(&self) -> impl Iterator<Item = (&Rc<Script>, &Value)> {
        self.documents
            .iter()
            .map(|(uri, document)| (self.analysed(uri, document), &document.version))
    }

    /// The open documents, then the file at `also` and the scripts in the workspace's folders, if
    /// their text passes `is_relevant`.
    pub(super) fn all_scripts(
        &self,
        also: Option<&Path>,
        is_relevant: impl Fn(&[u8]) -> bool,
    ) -> Vec<Rc<Script>> {
        let files = self.roots.iter().flat_map(|root| tools::scripts_in(root)).flatten();
        let paths: BTreeSet<_> =
            files.map(|path| real_path(&path)).chain(also.map(Path::to_owned)).collect();
        let closed =
            paths.into_iter().filter(|path| self.document_at(path).is_none()).filter_map(|path| {
                let bytes = read_file(&path).filter(|bytes| is_relevant(bytes))?;
                Some(Rc::new(self.analyse_file(path, bytes)))
            });
        self.open_scripts().map(|(script, _)| script.clone()).chain(closed).collect()
    }

    /// The script at `path`, which is in the dialect `options` unless it says otherwise.
    pub(super) fn script_at(&self, path: &Path, options: ParseOptions) -> Option<Rc<Script>> {
        if let Some((uri, document)) = self.document_at(path) {
            return Some(self.analysed(uri, document).clone());
        }
        let bytes = read_file(path)?;
        let options = dialect_of(Some(path), &bytes).unwrap_or(options);
        let (uri, path) = (uri::from_path(path), Some(path.to_owned()));
        Some(Rc::new(self.analyse(uri, path, Text::new(bytes), options)))
    }

    /// Whether a file is the user's to edit: open, or in a folder of the workspace if there is one.
    pub(super) fn holds(&self, path: &Path) -> bool {
        self.roots.is_empty()
            || self.document_at(path).is_some()
            || self.roots.iter().any(|root| path.starts_with(real_path(root)))
    }

    /// A place in a file, whether or not it is open.
    pub(super) fn location(&self, path: &Path, range: TextRange) -> Option<Value> {
        match self.document_at(path) {
            Some((uri, document)) => {
                Some(json!({ "uri": uri, "range": document.text.range(range) }))
            }
            None => Some(
                json!({ "uri": uri::from_path(path), "range": Text::new(read_file(path)?).range(range) }),
            ),
        }
    }

    /// `script` as it would be with other text.
    pub(super) fn with_text(&self, script: &Script, text: Text) -> Script {
        self.analyse(script.uri.clone(), script.path.clone(), text, script.options)
    }

    fn analysed<'a>(&self, uri: &str, document: &'a Document) -> &'a Rc<Script> {
        document.script.get_or_init(|| {
            let by_language =
                if document.language == "ysh" { ParseOptions::YSH } else { ParseOptions::OSH };
            let options =
                dialect_of(document.path.as_deref(), document.text.bytes()).unwrap_or(by_language);
            Rc::new(self.analyse(
                uri.to_owned(),
                document.path.clone(),
                document.text.clone(),
                options,
            ))
        })
    }

    fn analyse_file(&self, path: PathBuf, bytes: Vec<u8>) -> Script {
        let options = dialect_of(Some(&path), &bytes).unwrap_or(ParseOptions::OSH);
        self.analyse(uri::from_path(&path), Some(path), Text::new(bytes), options)
    }

    fn analyse(
        &self,
        uri: String,
        path: Option<PathBuf>,
        text: Text,
        options: ParseOptions,
    ) -> Script {
        let analysis = Analysis::with_files(
            text.bytes(),
            options,
            path.as_deref().unwrap_or(Path::new("untitled")),
            self,
        );
        Script { uri, path, text, options, analysis }
    }

    fn document_at(&self, path: &Path) -> Option<(&String, &Document)> {
        self.documents.iter().find(|(_, document)| document.path.as_deref() == Some(path))
    }
}

/// What is in the editor comes before what is on disk.
impl Files for Workspace {
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        match self.document_at(&real_path(path)) {
            Some((_, document)) => Some(document.text.bytes().to_vec()),
            None => read_file(path),
        }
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

/// One name for each file, however a script spells it.
pub(super) fn real_path(path: &Path) -> PathBuf {
    if is_bundled(path) {
        return path.to_owned();
    }
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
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
