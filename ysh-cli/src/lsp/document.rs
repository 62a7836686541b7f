//! One document that the editor has open, and what its analysis depends on.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use serde_json::Value;
use ysh_syntax::ParseOptions;
use ysh_syntax::lint::dialect_of;

use super::text::Text;
use super::workspace::Script;

const SETTINGS_FILES: [&str; 4] = ["ysh.toml", ".editorconfig", ".shellcheckrc", "shellcheckrc"];

/// The files that zsh reads, with or without their dot.
const ZSH_FILES: [&str; 7] =
    ["zsh", "zsh-theme", "zshrc", "zshenv", "zprofile", "zlogin", "zlogout"];

/// How soon a document's diagnostics should be sent.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Due {
    No,
    /// A file that it loads is being typed in, which comes first.
    WhenIdle,
    Now,
}

pub(super) struct Document {
    pub path: Option<PathBuf>,
    /// Settles the dialect when neither a `#!` line nor the name does.
    pub language: String,
    pub version: Value,
    pub text: Text,
    pub analysed: OnceCell<Analysed>,
    pub due: Due,
}

pub(super) struct Analysed {
    pub script: Rc<Script>,
    /// Each file that was read or looked for, as it was on disk.
    inputs: Vec<(PathBuf, Option<Stamp>)>,
}

type Stamp = (SystemTime, u64);

fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

impl Analysed {
    pub fn new(script: Script, loaded: Vec<PathBuf>) -> Self {
        let folders = script.path.iter().flat_map(|path| path.ancestors().skip(1));
        let settings = folders.flat_map(|folder| SETTINGS_FILES.map(|name| folder.join(name)));
        let inputs = loaded.into_iter().chain(settings).map(|path| (stamp(&path), path));
        Self {
            inputs: inputs.map(|(stamp, path)| (path, stamp)).collect(),
            script: Rc::new(script),
        }
    }

    /// Whether it depends on the file at `path`, or on one in that folder.
    pub fn depends_on(&self, path: &Path) -> bool {
        self.inputs.iter().any(|(input, _)| input.starts_with(path))
    }

    pub fn is_out_of_date(&self) -> bool {
        self.inputs.iter().any(|(path, then)| stamp(path) != *then)
    }
}

impl Document {
    /// `None` for a script of another shell, which editors also call `sh`.
    pub fn dialect(&self) -> Option<ParseOptions> {
        let text = self.text.bytes();
        let name = self.path.as_deref().and_then(Path::file_name).and_then(|it| it.to_str());
        let is_zsh = self.language == "zsh"
            || name.and_then(|it| it.rsplit('.').next()).is_some_and(|it| ZSH_FILES.contains(&it))
            || text.starts_with(b"#compdef")
            || text.starts_with(b"#autoload");
        let has_shebang = text.starts_with(b"#!");
        match dialect_of(self.path.as_deref(), text) {
            _ if is_zsh && !has_shebang => None,
            Some(options) => Some(options),
            None if self.language == "ysh" => Some(ParseOptions::YSH),
            None => (!has_shebang).then_some(ParseOptions::OSH),
        }
    }

    pub fn forget(&mut self, due: Due) {
        self.analysed.take();
        self.due = self.due.max(due);
    }
}
