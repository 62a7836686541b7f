//! The scripts of a workspace, and which of them run in one shell.

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use bstr::ByteSlice;
use ysh_syntax::TextRange;

use super::Names;
use super::facts::{Attribute, Condition, Facts, Setting};
use super::scan::scan;
use crate::lsp::Refusal;
use crate::lsp::workspace::{Script, Workspace, real_path};

/// Files, by their index in a [`Program`].
pub(super) type FileSet = BTreeSet<usize>;

pub(super) struct Program<'a> {
    pub names: Names<'a>,
    /// The first is the one with the cursor.
    pub scripts: Vec<Rc<Script>>,
    by_path: HashMap<PathBuf, usize>,
    /// For each file, itself and all that it loads with `source`.
    closures: Vec<FileSet>,
    facts: Vec<OnceCell<Facts>>,
}

impl<'a> Program<'a> {
    pub fn new(workspace: &Workspace, script: &Rc<Script>, names: Names<'a>) -> Self {
        let words = [names.old, names.new, "source", ". "];
        let others = workspace.all_scripts(script.path.as_deref(), |text| {
            words.iter().any(|it| text.contains_str(it))
        });
        let mut scripts = vec![script.clone()];
        scripts.extend(others.into_iter().filter(|other| other.uri != script.uri));
        let paths =
            scripts.iter().enumerate().filter_map(|(file, it)| Some((it.path.clone()?, file)));
        let mut by_path: HashMap<_, _> = paths.collect();

        let mut sourced = Vec::new();
        while let Some(script) = scripts.get(sourced.len()).cloned() {
            let mut files = Vec::new();
            for load in script.analysis.loads() {
                let Some(path) = load.path.as_deref().map(real_path) else { continue };
                if !by_path.contains_key(&path)
                    && let Some(loaded) = workspace.script_at(&path, script.options)
                {
                    by_path.insert(path.clone(), scripts.len());
                    scripts.push(loaded);
                }
                files.extend(by_path.get(&path).filter(|_| !load.is_module));
            }
            sourced.push(files);
        }
        let closures = (0..scripts.len()).map(|file| closure(file, &sourced)).collect();
        let facts = scripts.iter().map(|_| OnceCell::new()).collect();
        Self { names, scripts, by_path, closures, facts }
    }

    pub fn facts(&self, file: usize) -> &Facts {
        let script = &self.scripts[file];
        self.facts[file].get_or_init(|| scan(&script.analysis, script.options, self.names))
    }

    pub fn file_at(&self, path: &Path) -> Option<usize> {
        self.by_path.get(&real_path(path)).copied()
    }

    /// The files in which the old name is spelt at all.
    pub fn spelling_it(&self) -> impl Iterator<Item = usize> {
        (0..self.scripts.len())
            .filter(|&it| self.scripts[it].text.bytes().contains_str(self.names.old))
    }

    /// The files that may run in one shell with any of `files`.
    pub fn company(&self, files: &FileSet) -> FileSet {
        let shared = self.closures.iter().filter(|closure| !closure.is_disjoint(files));
        shared.flatten().copied().collect()
    }

    pub fn has_attribute(&self, files: &FileSet, name: &str, attribute: Attribute) -> bool {
        let key = (name.to_owned(), attribute);
        files.iter().any(|&file| self.facts(file).attributes.contains(&key))
    }

    /// Whether the text in `setting` is code, given the attributes that `files` declare.
    pub fn is_code(&self, files: &FileSet, setting: &Setting) -> bool {
        match &setting.condition {
            None => true,
            Some(Condition::Integer(name)) => self.has_attribute(files, name, Attribute::Integer),
            Some(Condition::Indexed(name)) => {
                !self.has_attribute(files, name, Attribute::Associative)
                    || self.has_attribute(files, name, Attribute::Indexed)
            }
        }
    }

    /// Names a place in a message.
    pub fn describe(&self, file: usize, range: TextRange) -> String {
        let script = &self.scripts[file];
        let name = script.path.as_deref().and_then(Path::file_name);
        let name = name.map_or_else(|| script.uri.clone(), |name| name.display().to_string());
        format!("line {} of {name}", script.text.locate(range.start()).0 + 1)
    }

    /// The refusal that says what a place does.
    pub fn refuse(&self, file: usize, range: TextRange, reason: &str) -> Refusal {
        let (name, place) = (self.names.old, self.describe(file, range));
        Refusal::failed(format!("cannot rename '{name}': {place} {reason}"))
    }
}

fn closure(start: usize, edges: &[Vec<usize>]) -> FileSet {
    let (mut seen, mut queue) = (FileSet::new(), vec![start]);
    while let Some(file) = queue.pop() {
        if seen.insert(file) {
            queue.extend(&edges[file]);
        }
    }
    seen
}
