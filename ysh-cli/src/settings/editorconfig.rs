//! `.editorconfig`, for the formatter.

use std::mem::replace;
use std::path::Path;
use std::sync::Arc;

use ec4rs::{ConfigParser, Section};
use ysh_syntax::Indent;

use super::fault::{Fault, File};
use super::{Layout, MAX_INDENT};

/// The limits on a section's name. The library reads one in quadratic time, and matches it by
/// backtracking over each `*` and each alternative.
const LONGEST_NAME: usize = 1024;
const MOST_STARS: usize = 8;
const MOST_PATTERNS: usize = 1000;

pub(super) struct EditorConfig {
    file: File,
    pub is_root: bool,
    sections: Vec<Section>,
}

/// A property's value, with the file and the line that give it.
struct Property<'a>(&'a str, &'a File, usize);

impl EditorConfig {
    pub fn parse(file: File) -> Result<Self, Fault> {
        if let Some(line) = file.text.lines().map(str::trim).find(|line| is_over_limits(line)) {
            let limits = format!(
                "a name may have {LONGEST_NAME} bytes, and stand for {MOST_PATTERNS} patterns of {MOST_STARS} stars each"
            );
            return Err(file
                .fault(file.range_of(line), "this section's name is too complex")
                .help(limits));
        }
        // shfmt's way to name every script, whatever its extension.
        let is_for_scripts = |line: &str| matches!(line.trim(), "[[shell]]" | "[[bash]]");
        let lines = file.text.lines().map(|line| if is_for_scripts(line) { "[*]" } else { line });
        let text = lines.collect::<Vec<_>>().join("\n");
        let mut unread = text.as_bytes();
        let parsed = ConfigParser::new_with_path(&mut unread, Some(Path::new("")))
            .and_then(|parser| Ok((parser.is_root, parser.collect::<Result<_, _>>()?)));
        match parsed {
            Ok((is_root, sections)) => Ok(Self { file, is_root, sections }),
            Err(_) => {
                let read = &text[..text.len() - unread.len()];
                let line = line_of(&file, read.lines().count()).trim();
                Err(file.fault(file.range_of(line), "expected [section] or name = value"))
            }
        }
    }

    fn property(&self, script: &Path, name: &str) -> Option<Property<'_>> {
        let relative = script.strip_prefix(self.file.path.parent()?).ok()?;
        let sections = self.sections.iter().rev().filter(|it| it.applies_to(relative));
        let value =
            sections.map(|it| it.props().get_raw_for_key(name)).find(|it| !it.is_unset())?;
        Some(Property(value.into_str(), &self.file, value.source().map_or(1, |(_, line)| line)))
    }
}

/// What the files, nearest first, say of `script`, and whether they ask that it be left alone.
pub(super) fn layout(
    configs: &[Arc<EditorConfig>],
    script: &Path,
) -> Result<(Layout, bool), Fault> {
    let get = |name| {
        let found = configs.iter().find_map(|config| config.property(script, name));
        found.filter(|it| !it.is("unset"))
    };
    let switch = |name| get(name).map(|it| it.choice(["false", "true"])).transpose();
    let indent = match (get("indent_style"), get("indent_size")) {
        (Some(style), _) if style.choice(["space", "tab"])? => Some(Indent::Tab),
        (None, Some(size)) if size.is("tab") => Some(Indent::Tab),
        (_, Some(size)) if !size.is("tab") => Some(size.spaces()?),
        (Some(_), _) => Some(get("tab_width").map_or(Ok(Indent::Spaces(2)), |it| it.spaces())?),
        (None, _) => None,
    };
    let layout = Layout {
        style: None,
        indent,
        indent_case: switch("switch_case_indent")?,
        space_redirects: switch("space_redirects")?,
    };
    Ok((layout, get("ignore").is_some_and(|it| it.is("true"))))
}

impl Property<'_> {
    /// The value without quotes or a comment after it, which the format forbids and people write.
    fn word(&self) -> &str {
        self.0.split(['#', ';']).next().unwrap_or_default().trim().trim_matches(['"', '\''])
    }

    fn is(&self, word: &str) -> bool {
        self.word().eq_ignore_ascii_case(word)
    }

    /// Whether it is the second of the two words that it may be.
    fn choice(&self, words: [&str; 2]) -> Result<bool, Fault> {
        let [first, second] = words;
        match words.iter().position(|word| self.is(word)) {
            Some(index) => Ok(index == 1),
            None => Err(self.fault(format!("expected {first} or {second}"))),
        }
    }

    fn spaces(&self) -> Result<Indent, Fault> {
        match self.word().parse() {
            Ok(width @ 1..=MAX_INDENT) => Ok(Indent::Spaces(width)),
            // As in shfmt's `-i 0`.
            Ok(0) => Ok(Indent::Tab),
            _ => Err(self.fault(format!("expected a number from 1 to {MAX_INDENT}"))),
        }
    }

    fn fault(&self, message: String) -> Fault {
        let line = line_of(self.1, self.2);
        let value = line.split_once('=').map_or(line, |(_, value)| value).trim();
        self.1.fault(self.1.range_of(value), message)
    }
}

fn line_of(file: &File, number: usize) -> &str {
    file.text.lines().nth(number.saturating_sub(1)).unwrap_or(&file.text)
}
/// What a part of a section's name stands for once its braces are expanded.
#[derive(Clone, Copy)]
struct Expansion {
    patterns: usize,
    /// The most in one of them.
    stars: usize,
}

impl Expansion {
    const NONE: Self = Self { patterns: 0, stars: 0 };
    const EMPTY: Self = Self { patterns: 1, stars: 0 };

    fn or(self, other: Self) -> Self {
        Self {
            patterns: self.patterns.saturating_add(other.patterns),
            stars: self.stars.max(other.stars),
        }
    }

    fn then(self, other: Self) -> Self {
        Self {
            patterns: self.patterns.saturating_mul(other.patterns),
            stars: self.stars + other.stars,
        }
    }
}

fn is_over_limits(line: &str) -> bool {
    let Some((name, _)) = line.strip_prefix('[').and_then(|rest| rest.rsplit_once(']')) else {
        return false;
    };
    // For each open brace: what came before it, its finished alternatives, and those in a row.
    let (mut open, mut current, mut bytes) = (Vec::new(), Expansion::EMPTY, name.bytes());
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'*' => current.stars += 1,
            b'{' => open.push((
                replace(&mut current, Expansion::EMPTY),
                Expansion::NONE,
                Expansion::EMPTY,
            )),
            b',' if let Some((_, any, all)) = open.last_mut() => {
                (*any, *all, current) = (any.or(current), all.then(current), Expansion::EMPTY);
            }
            b'}' if let Some((before, any, _)) = open.pop() => {
                current = before.then(any.or(current))
            }
            _ => {}
        }
    }
    // A brace that is never closed is text, and so are its commas.
    let whole =
        open.into_iter().fold(current, |whole, (before, _, all)| whole.then(before).then(all));
    name.len() > LONGEST_NAME || whole.stars > MOST_STARS || whole.patterns > MOST_PATTERNS
}
