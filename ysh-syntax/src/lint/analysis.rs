//! One analysed script, and the questions that it answers.

use std::path::{Path, PathBuf};

use super::model::{Loader, Model};
use super::{Finding, Selection, Symbol, Type, directives, walk};
use crate::ast::{Command, Expr};
use crate::parse::parse_script;
use crate::{Parse, ParseOptions, TextRange, TextSize};

/// Where an [`Analysis`] finds the files that a script loads with `use` and `source`.
pub trait Files {
    /// The text of the file, if there is one. The bundled libraries are `///ysh/…` and `///osh/…`.
    fn read(&self, path: &Path) -> Option<Vec<u8>>;
}

impl<F: Fn(&Path) -> Option<Vec<u8>>> Files for F {
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        self(path)
    }
}

/// A `use` or a `source` in a script.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Load {
    /// The word that names the file.
    pub range: TextRange,
    /// The file, if it was found.
    pub path: Option<PathBuf>,
    /// Whether it is a `use`, whose file keeps its names to itself.
    pub is_module: bool,
}

/// What holds for every script of a project, as if each began with a `# shellcheck` comment.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Defaults {
    /// The shell that they are for, such as `sh` or `bash`, whatever their `#!` lines say.
    pub shell: Option<String>,
    /// More folders in which to seek a sourced file. One that starts with `SCRIPTDIR` is relative
    /// to the script.
    pub source_paths: Vec<PathBuf>,
}

/// A script's scopes, names and types.
#[derive(Debug)]
pub struct Analysis {
    model: Model,
}

impl Analysis {
    /// Analyses a script alone. The files that it loads may define anything.
    pub fn new(text: &[u8], options: ParseOptions) -> Self {
        let parse = parse_code(text, options);
        Self { model: Model::build(parse, options, None, &mut Loader::new(None)) }
    }

    /// Analyses the script at `path`, with the files that it loads, where their names can be worked out.
    pub fn with_files(text: &[u8], options: ParseOptions, path: &Path, files: &dyn Files) -> Self {
        Self::with_defaults(text, options, path, files, &Defaults::default())
    }

    /// The same, with a project's settings.
    pub fn with_defaults(
        text: &[u8],
        options: ParseOptions,
        path: &Path,
        files: &dyn Files,
        defaults: &Defaults,
    ) -> Self {
        let mut loader = Loader::new(Some(files));
        loader.defaults = defaults.clone();
        Self { model: Model::build(parse_code(text, options), options, Some(path), &mut loader) }
    }

    /// The script's tree. Data after a final `exit`, as in an installer, is left out of it.
    pub fn parse(&self) -> &Parse {
        &self.model.parse
    }

    /// The mistakes that the script's comments do not allow, in order.
    ///
    /// A script with syntax errors gets no other findings, since they would be guesses.
    pub fn findings(&self) -> Vec<Finding> {
        self.findings_with(&Selection::default())
    }

    /// The same, with rules turned on and off.
    pub fn findings_with(&self, selection: &Selection) -> Vec<Finding> {
        let mut chosen = Selection::default();
        let enabled = directives::for_file(self.parse().source().bytes(), "enable");
        for code in enabled.flat_map(|list| list.split(',')).filter_map(|it| it.parse().ok()) {
            chosen.select(code);
        }
        chosen.extend(selection);
        let mut findings = walk::run(&self.model, |rule| chosen.mentions(rule));
        directives::apply(self.parse(), &mut findings);
        findings.retain(|finding| chosen.reports(finding));
        findings.sort_by_key(|finding| (finding.range.start(), finding.rule, finding.is_doubtful));
        findings.dedup_by_key(|finding| (finding.range.start(), finding.rule));
        findings
    }

    /// The script's `use` and `source` commands, in order.
    pub fn loads(&self) -> &[Load] {
        &self.model.loads
    }

    /// Everything that the script defines or imports.
    pub fn symbols(&self) -> &[Symbol] {
        &self.model.symbols
    }

    /// What the name at `offset` refers to. The offset may be at either end of the name.
    pub fn symbol_at(&self, offset: TextSize) -> Option<&Symbol> {
        let sigil =
            matches!(self.parse().source().bytes().get(usize::from(offset)), Some(b'$' | b'@'));
        let offset = offset + TextSize::from(u32::from(sigil));
        let (_, &(range, id)) = self.model.references.range(..=offset).next_back()?;
        range.contains_inclusive(offset).then(|| self.model.symbol(id))
    }

    /// The symbols that code at `offset` can name, innermost first.
    pub fn visible_at(&self, offset: TextSize) -> Vec<&Symbol> {
        self.model.visible(self.model.scope_at(offset)).collect()
    }

    /// The type that the variable named at `offset` has at that point of the script. For a
    /// declaration or an assignment, that is the type which it is given.
    pub fn type_at(&self, offset: TextSize) -> Option<Type> {
        let (_, &(range, id)) = self.model.references.range(..=offset).next_back()?;
        let name = self.model.symbol(id).name();
        self.model.type_of_variable(name, range).filter(|_| range.contains_inclusive(offset))
    }

    /// The type of the smallest expression that ends at `offset`, such as that of a `.` or a `->`.
    pub fn type_before(&self, offset: TextSize) -> Option<Type> {
        let root = self.parse().syntax();
        root.text_range().contains_inclusive(offset).then_some(())?;
        let last = root.token_at_offset(offset).left_biased()?;
        let ending = last.parent_ancestors().take_while(|node| node.text_range().end() == offset);
        match Expr::cast(last.clone()).or_else(|| ending.filter_map(Expr::cast).next()) {
            Some(expr) => self.model.type_of(&expr),
            // Half-written code may have no tree.
            None => self.model.type_of_name(last.text(), self.model.scope_at(offset)),
        }
    }
}

/// Parses the script, without what follows a top-level `exit`, `return` or `exec` if that is not shell code.
pub(super) fn parse_code(text: &[u8], options: ParseOptions) -> Parse {
    // Windows line ends have a rule of their own, and would otherwise bury the file in errors.
    let is_crlf =
        text.split(|&byte| byte == b'\n').next().is_some_and(|line| line.ends_with(b"\r"));
    let parse = |text| parse_script(text, options, is_crlf);
    let whole = parse(text);
    let Some(end) = end_of_code(&whole) else { return whole };
    let (code, tail) = text.split_at(end);
    let first_error = whole.diagnostics().first().map(|error| usize::from(error.range.start()));
    let is_data = match first_error {
        Some(at) => at >= end,
        None => tail.contains(&0),
    };
    if is_data { parse(code) } else { whole }
}

fn end_of_code(parse: &Parse) -> Option<usize> {
    let source = parse.source();
    let last = parse.root().commands().find(|command| {
        let Command::Simple(simple) = command else { return false };
        match simple.name().and_then(|word| word.constant(source)).as_deref() {
            Some(b"exit" | b"return") => true,
            Some(b"exec") => simple.arguments().count() > 1 && simple.redirects().count() == 0,
            _ => false,
        }
    })?;
    let end = usize::from(last.range().end());
    Some(end + memchr::memchr(b'\n', source.bytes().get(end..)?)? + 1)
}
