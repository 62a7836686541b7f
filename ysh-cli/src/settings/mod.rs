//! The settings of the linter and the formatter, for the tools and the language server alike.
//!
//! They come from three kinds of file, each found upward from the script. Nothing is read until a
//! tool asks, so a script that is run pays nothing for them.

mod editorconfig;
mod fault;
mod patterns;
mod project;
mod shellcheckrc;

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use editorconfig::EditorConfig;
pub(crate) use fault::Fault;
use fault::File;
pub(crate) use patterns::Patterns;
use project::Project;
use shellcheckrc::ShellCheckRc;
use ysh_syntax::lint::{Analysis, Code, Defaults, Files, Finding, Selection, Severity};
use ysh_syntax::{Indent, ParseOptions, Style};

/// The widest indent, in spaces.
pub(crate) const MAX_INDENT: u8 = 16;

/// Finds each script's settings, and reads each file once. Make a new one when a file changes.
#[derive(Default)]
pub(crate) struct Finder {
    projects: Cache<Project>,
    shellcheckrcs: Cache<ShellCheckRc>,
    editorconfigs: Cache<EditorConfig>,
}

/// How to lint one script.
pub(crate) struct Lint {
    selection: Selection,
    defaults: Defaults,
    /// The least that is reported.
    pub severity: Severity,
}

/// What one source of settings says about layout.
#[derive(Clone, Copy, Default)]
pub(crate) struct Layout {
    pub style: Option<Style>,
    pub indent: Option<Indent>,
    pub indent_case: Option<bool>,
    pub space_redirects: Option<bool>,
}

/// The file of each path that has been tried.
struct Cache<T>(HashMap<PathBuf, Result<Option<Arc<T>>, Fault>>);

impl Finder {
    /// Whether the nearest `ysh.toml` excludes this file or folder, or a folder above it.
    pub(crate) fn is_excluded(&mut self, path: &Path, is_folder: bool) -> Result<bool, Fault> {
        let path = absolute(path);
        // An excluded folder may hold a `ysh.toml` of its own, which does not bring it back.
        for (depth, inner) in path.ancestors().enumerate() {
            if self.excludes_entry(inner, is_folder || depth > 0)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The same for a search of folders, which has already passed those above.
    pub(crate) fn excludes_entry(&mut self, path: &Path, is_folder: bool) -> Result<bool, Fault> {
        let path = absolute(path);
        Ok(self.project(&path)?.is_some_and(|it| it.exclude.match_entry(&path, is_folder)))
    }

    /// `.shellcheckrc`, and over it `ysh.toml`. ShellCheck has nothing to say of YSH.
    pub(crate) fn lint(&mut self, script: &Path, options: ParseOptions) -> Result<Lint, Fault> {
        let script = absolute(script);
        let mut lint = Lint::default();
        if !options.contains(ParseOptions::YSH) {
            for path in shellcheckrc::candidates(&script) {
                if let Some(rc) = self.shellcheckrcs.get(path, ShellCheckRc::parse)? {
                    rc.apply(&mut lint);
                    break;
                }
            }
        }
        if let Some(project) = self.project(&script)? {
            project.apply(&script, &mut lint);
        }
        Ok(lint)
    }

    /// `ysh.toml`, and under it `.editorconfig`. `None` if the script is not to be formatted.
    pub(crate) fn layout(&mut self, script: &Path) -> Result<Option<Layout>, Fault> {
        let script = absolute(script);
        let mut configs = Vec::new();
        for folder in script.ancestors().skip(1) {
            let path = folder.join(".editorconfig");
            configs.extend(self.editorconfigs.get(path, EditorConfig::parse)?);
            if configs.last().is_some_and(|config| config.is_root) {
                break;
            }
        }
        let (shared, is_ignored) = editorconfig::layout(&configs, &script)?;
        let own = self.project(&script)?.map(|it| it.layout(&script)).unwrap_or_default();
        Ok((!is_ignored).then(|| own.or(shared)))
    }

    fn project(&mut self, path: &Path) -> Result<Option<Arc<Project>>, Fault> {
        let mut found = path.ancestors().skip(1).filter_map(|folder| {
            self.projects.get(folder.join("ysh.toml"), Project::parse).transpose()
        });
        found.next().transpose()
    }
}

impl Lint {
    /// Turns rules on, then off, over whatever was chosen before.
    pub(crate) fn choose(&mut self, select: &[Code], allow: &[Code]) {
        for &code in select {
            self.selection.select(code);
        }
        for &code in allow {
            self.selection.allow(code);
        }
    }

    pub(crate) fn analyse(
        &self,
        text: &[u8],
        options: ParseOptions,
        path: &Path,
        files: &dyn Files,
    ) -> Analysis {
        Analysis::with_defaults(text, options, path, files, &self.defaults)
    }

    pub(crate) fn findings(&self, analysis: &Analysis) -> Vec<Finding> {
        let mut findings = analysis.findings_with(&self.selection);
        findings.retain(|finding| finding.severity >= self.severity);
        findings
    }
}

impl Default for Lint {
    fn default() -> Self {
        Self {
            selection: Selection::default(),
            defaults: Defaults::default(),
            severity: Severity::Warning,
        }
    }
}

impl Layout {
    /// Takes from `weaker` whatever this leaves open.
    pub(crate) fn or(self, weaker: Self) -> Self {
        Self {
            style: self.style.or(weaker.style),
            indent: self.indent.or(weaker.indent),
            indent_case: self.indent_case.or(weaker.indent_case),
            space_redirects: self.space_redirects.or(weaker.space_redirects),
        }
    }

    pub(crate) fn style(self) -> Style {
        let mut style = self.style.unwrap_or_default();
        style.indent = self.indent.unwrap_or(style.indent);
        style.indent_case = self.indent_case.unwrap_or(style.indent_case);
        style.space_redirects = self.space_redirects.or(style.space_redirects);
        style
    }
}

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl<T> Cache<T> {
    fn get(
        &mut self,
        path: PathBuf,
        parse: fn(File) -> Result<T, Fault>,
    ) -> Result<Option<Arc<T>>, Fault> {
        let read = |path: &PathBuf| {
            File::read(path.clone())?.map(|it| parse(it).map(Arc::new)).transpose()
        };
        self.0.entry(path).or_insert_with_key(read).clone()
    }
}

/// For the fuzzer: reads `bytes` as each kind of settings file, and applies it to a script.
pub fn try_as_settings(bytes: &[u8]) {
    let script = Path::new("/project/lib/a.sh");
    let file = || File::of_bytes("/project/settings".into(), bytes);
    let results = [
        file().and_then(Project::parse).map(|project| {
            project.apply(script, &mut Lint::default());
            _ = (project.layout(script).style(), project.exclude.match_entry(script, false));
        }),
        file().and_then(ShellCheckRc::parse).map(|rc| rc.apply(&mut Lint::default())),
        file()
            .and_then(EditorConfig::parse)
            .and_then(|config| editorconfig::layout(&[Arc::new(config)], script).map(drop)),
    ];
    for fault in results.into_iter().filter_map(Result::err) {
        assert!(fault.range.end <= fault.text.len(), "a fault lies outside its line");
        _ = fault.to_string();
    }
}

/// Reads `tab` or a number of spaces.
pub(crate) fn indent_named(name: &str) -> Option<Indent> {
    match name.parse() {
        Ok(width @ 1..=MAX_INDENT) => Some(Indent::Spaces(width)),
        _ => matches!(name, "tab" | "tabs").then_some(Indent::Tab),
    }
}

/// The path from the root, without `.` or `..`, so that its ancestors are the folders above it.
fn absolute(path: &Path) -> PathBuf {
    let mut whole = PathBuf::new();
    for component in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        match component {
            Component::ParentDir => _ = whole.pop(),
            _ => whole.push(component),
        }
    }
    whole
}
