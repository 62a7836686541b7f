//! `ysh.toml`

use std::path::Path;

use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};
use ysh_syntax::lint::{Code, Severity, UnknownCode};
use ysh_syntax::{Indent, Style};

use super::fault::{Fault, File};
use super::{Layout, Lint, MAX_INDENT, Patterns};

const TOP_KEYS: &[&str] = &["exclude", "lint", "format"];
const LINT_KEYS: &[&str] = &["allow", "select", "severity", "paths"];
const FORMAT_KEYS: &[&str] = &["style", "indent", "indent-case", "space-redirects", "paths"];

type Key<'a> = Spanned<DeString<'a>>;
type Value<'a> = Spanned<DeValue<'a>>;

/// A table for every script, then those for some paths, in the order in which they are written.
type ByPath<T> = Vec<(Option<Patterns>, T)>;

pub(super) struct Project {
    pub exclude: Patterns,
    lint: ByPath<Rules>,
    format: ByPath<Layout>,
}

#[derive(Default)]
struct Rules {
    allow: Vec<Code>,
    select: Vec<Code>,
    severity: Option<Severity>,
}

struct Reader<'a>(&'a File);

impl Project {
    pub fn parse(file: File) -> Result<Self, Fault> {
        let table = DeTable::parse(&file.text)
            .map_err(|error| file.fault(error.span().unwrap_or(0..0), error.message()))?;
        let reader = Reader(&file);
        let mut project =
            Self { exclude: reader.patterns(&[])?, lint: Vec::new(), format: Vec::new() };
        for (key, value) in in_order(table.get_ref()) {
            match &**key.get_ref() {
                "exclude" => project.exclude = reader.patterns(&reader.strings(value)?)?,
                "lint" => project.lint = reader.by_path(value, Reader::rule_setting)?,
                "format" => project.format = reader.by_path(value, Reader::layout_setting)?,
                _ => return Err(reader.unknown(key, TOP_KEYS)),
            }
        }
        Ok(project)
    }

    pub fn apply(&self, script: &Path, lint: &mut Lint) {
        for rules in applicable(&self.lint, script) {
            lint.choose(&rules.select, &rules.allow);
            lint.severity = rules.severity.unwrap_or(lint.severity);
        }
    }

    pub fn layout(&self, script: &Path) -> Layout {
        applicable(&self.format, script).fold(Layout::default(), |earlier, it| it.or(earlier))
    }
}

fn applicable<'a, T>(tables: &'a ByPath<T>, script: &'a Path) -> impl Iterator<Item = &'a T> {
    let applies = |paths: &Option<Patterns>| paths.as_ref().is_none_or(|it| it.cover(script));
    tables.iter().filter(move |(paths, _)| applies(paths)).map(|(_, table)| table)
}

fn in_order<'t, 'a>(table: &'t DeTable<'a>) -> Vec<(&'t Key<'a>, &'t Value<'a>)> {
    let mut entries: Vec<_> = table.iter().collect();
    entries.sort_by_key(|(key, _)| key.span().start);
    entries
}

impl Reader<'_> {
    /// Reads a table and those in its `paths`, handing each setting to `read`.
    fn by_path<T: Default>(
        &self,
        value: &Value<'_>,
        read: fn(&Self, &mut T, &Key<'_>, &Value<'_>) -> Result<(), Fault>,
    ) -> Result<ByPath<T>, Fault> {
        let mut tables = vec![(None, T::default())];
        for (key, value) in self.table(value)? {
            if key.get_ref() != "paths" {
                read(self, &mut tables[0].1, key, value)?;
                continue;
            }
            for (pattern, value) in self.table(value)? {
                let mut settings = T::default();
                for (key, value) in self.table(value)? {
                    read(self, &mut settings, key, value)?;
                }
                let pattern = Spanned::new(pattern.span(), &**pattern.get_ref());
                tables.push((Some(self.patterns(&[pattern])?), settings));
            }
        }
        Ok(tables)
    }

    fn rule_setting(
        &self,
        rules: &mut Rules,
        key: &Key<'_>,
        value: &Value<'_>,
    ) -> Result<(), Fault> {
        match &**key.get_ref() {
            "allow" => rules.allow = self.codes(value)?,
            "select" => rules.select = self.codes(value)?,
            "severity" => {
                let choices = [("warning", Severity::Warning), ("error", Severity::Error)];
                rules.severity = Some(self.choice(value, choices)?);
            }
            _ => return Err(self.unknown(key, LINT_KEYS)),
        }
        Ok(())
    }

    fn layout_setting(
        &self,
        layout: &mut Layout,
        key: &Key<'_>,
        value: &Value<'_>,
    ) -> Result<(), Fault> {
        let switch =
            || value.get_ref().as_bool().ok_or_else(|| self.expected("true or false", value));
        match &**key.get_ref() {
            "style" => {
                layout.style =
                    Some(self.choice(value, [("ysh", Style::YSH), ("shfmt", Style::SHFMT)])?);
            }
            "indent" => layout.indent = Some(self.indent(value)?),
            "indent-case" => layout.indent_case = Some(switch()?),
            "space-redirects" => layout.space_redirects = Some(switch()?),
            _ => return Err(self.unknown(key, FORMAT_KEYS)),
        }
        Ok(())
    }

    fn indent(&self, value: &Value<'_>) -> Result<Indent, Fault> {
        let indent = match value.get_ref() {
            DeValue::String(word) => super::indent_named(word),
            DeValue::Integer(number) if number.radix() == 10 => {
                super::indent_named(number.as_str())
            }
            _ => None,
        };
        indent.ok_or_else(|| {
            self.expected(&format!("\"tab\" or a number from 1 to {MAX_INDENT}"), value)
        })
    }

    fn codes(&self, value: &Value<'_>) -> Result<Vec<Code>, Fault> {
        let parse = |code: Spanned<&str>| {
            let fault = |error: UnknownCode| self.0.fault(code.span(), error.to_string());
            code.get_ref().parse().map_err(fault)
        };
        self.strings(value)?.into_iter().map(parse).collect()
    }

    fn patterns(&self, patterns: &[Spanned<&str>]) -> Result<Patterns, Fault> {
        let fault = |index: usize, message| {
            self.0.fault(patterns.get(index).map_or(0..0, Spanned::span), message)
        };
        let folder = self.0.path.parent().unwrap_or(&self.0.path);
        Patterns::new(folder, patterns.iter().map(|it| *it.get_ref()))
            .map_err(|(index, message)| fault(index, message))
    }

    fn choice<T: Copy>(&self, value: &Value<'_>, choices: [(&str, T); 2]) -> Result<T, Fault> {
        let chosen = choices.iter().find(|(name, _)| value.get_ref().as_str() == Some(name));
        let [(first, _), (second, _)] = choices;
        chosen
            .map(|it| it.1)
            .ok_or_else(|| self.expected(&format!("\"{first}\" or \"{second}\""), value))
    }

    fn strings<'v>(&self, value: &'v Value<'_>) -> Result<Vec<Spanned<&'v str>>, Fault> {
        let string = |item: &'v Value<'_>| match item.get_ref().as_str() {
            Some(text) => Ok(Spanned::new(item.span(), text)),
            None => Err(self.expected("a string", item)),
        };
        match value.get_ref().as_array() {
            Some(items) => items.iter().map(string).collect(),
            None => Err(self.expected("a list of strings, in [ ]", value)),
        }
    }

    fn table<'v, 'a>(
        &self,
        value: &'v Value<'a>,
    ) -> Result<Vec<(&'v Key<'a>, &'v Value<'a>)>, Fault> {
        value.get_ref().as_table().map(in_order).ok_or_else(|| self.expected("a table", value))
    }

    fn expected(&self, what: &str, value: &Value<'_>) -> Fault {
        self.0.fault(value.span(), format!("expected {what}"))
    }

    fn unknown(&self, key: &Key<'_>, known: &[&str]) -> Fault {
        let name = &**key.get_ref();
        let fault = self.0.fault(key.span(), format!("there is no setting '{name}' here"));
        match name {
            "paths" => fault,
            "exclude" => fault.help("it goes at the top of the file, before any [table]"),
            _ if LINT_KEYS.contains(&name) => fault.help("it goes under [lint]"),
            _ if FORMAT_KEYS.contains(&name) => fault.help("it goes under [format]"),
            _ => fault.choose(name, known),
        }
    }
}
