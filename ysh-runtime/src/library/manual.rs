//! The pages of the manual that `help` shows. `cargo xtask generate` copies them to `docs/`.
//!
//! Each `##` section is a topic. The comment under its heading lists the names that select it, and
//! the first of them stands in the index.

use std::fmt::Write;

/// Each page, with its name.
static PAGES: [(&str, &str); 4] = [
    ("language", include_str!("../../manual/language.md")),
    ("eggex", include_str!("../../manual/eggex.md")),
    ("libraries", include_str!("../../manual/libraries.md")),
    ("prompts", include_str!("../../manual/prompts.md")),
];

const WIDTH: usize = 80;
const MARGIN: &str = "    ";

/// One section of a page.
pub(crate) struct Topic {
    pub(crate) title: &'static str,
    names: &'static str,
    body: &'static str,
}

pub(crate) fn topics() -> impl Iterator<Item = Topic> {
    PAGES.iter().flat_map(|(_, page)| sections(page))
}

fn sections(page: &'static str) -> impl Iterator<Item = Topic> {
    page.split("\n## ").skip(1).filter_map(|section| {
        let (title, rest) = section.split_once("\n<!-- help: ")?;
        let (names, body) = rest.split_once(" -->\n")?;
        Some(Topic { title, names, body })
    })
}

/// The topics of the page that is called `name`.
pub(crate) fn contents(name: &str) -> Option<String> {
    let (_, page) = PAGES.iter().find(|(own, _)| *own == name)?;
    let mut text = "Type 'help NAME' for any of these.\n\n".to_owned();
    for topic in sections(page) {
        let subject = topic.title.rsplit(": ").next().unwrap_or_default();
        let _ = writeln!(text, "{MARGIN}{:16}{subject}", topic.name());
    }
    Some(text)
}

impl Topic {
    pub(crate) fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.names.split(' ')
    }

    pub(crate) fn name(&self) -> &'static str {
        self.names().next().unwrap_or_default()
    }

    /// The section as plain text.
    pub(crate) fn text(&self) -> String {
        let mut text = format!("{}\n", self.title);
        for (at, part) in self.body.split("\n```").enumerate() {
            if at % 2 == 1 {
                text.push('\n');
                // The first line names the language.
                for line in part.lines().skip(1) {
                    let _ = writeln!(text, "{}", format!("{MARGIN}  {line}").trim_end());
                }
                continue;
            }
            for block in part.split("\n\n").map(str::trim).filter(|block| !block.is_empty()) {
                text.push('\n');
                write_block(&without_links(block), &mut text);
            }
        }
        text
    }
}

fn write_block(block: &str, out: &mut String) {
    if let Some(heading) = block.strip_prefix("### ") {
        let _ = writeln!(out, "{heading}");
    } else if block.starts_with('|') {
        write_table(block, out);
    } else if let Some(list) = block.strip_prefix("- ") {
        for item in list.split("\n- ") {
            wrap(&format!("{MARGIN}- "), item.split_whitespace(), out);
        }
    } else {
        wrap(MARGIN, block.split_whitespace(), out);
    }
}

/// Lays out the first cell of each row on the left, and the others under each other on the right.
fn write_table(table: &str, out: &mut String) {
    const WIDEST_LABEL: usize = 30;
    let rows = Vec::from_iter(table.lines().filter(|line| !line.starts_with("|-")).map(cells));
    let labels = rows.iter().filter_map(|row| row.first()).map(String::len);
    let width = labels.filter(|&len| len <= WIDEST_LABEL).max().unwrap_or_default();
    for row in &rows {
        let Some((label, others)) = row.split_first() else { continue };
        let mut label = label.as_str();
        if label.len() > width {
            wrap(MARGIN, std::mem::take(&mut label).split_whitespace(), out);
        }
        for cell in others.iter().filter(|cell| !cell.is_empty()) {
            let lead = format!("{MARGIN}{:width$}  ", std::mem::take(&mut label));
            wrap(&lead, cell.split_whitespace(), out);
        }
    }
}

fn cells(row: &str) -> Vec<String> {
    let inside = row.trim_start_matches('|').trim_end_matches('|');
    inside.split(" | ").map(|cell| cell.trim().replace("\\|", "|").replace('`', "")).collect()
}

/// Turns `[text](target)` into `text`.
fn without_links(mut markdown: &str) -> String {
    let mut plain = String::new();
    while let Some((before, after)) = markdown.split_once("](")
        && let Some((start, label)) = before.rsplit_once('[')
        && let Some((_, rest)) = after.split_once(')')
    {
        plain.extend([start, label]);
        markdown = rest;
    }
    plain + markdown
}

/// Appends the words as lines. The first starts with `lead`, and the others line up with it.
pub(crate) fn wrap<'a>(lead: &str, words: impl Iterator<Item = &'a str>, out: &mut String) {
    let mut line = lead.to_owned();
    for (at, word) in words.enumerate() {
        if at > 0 && line.len() + 1 + word.len() > WIDTH {
            let _ = writeln!(out, "{line}");
            line = " ".repeat(lead.len());
        } else if at > 0 {
            line.push(' ');
        }
        line.push_str(word);
    }
    let _ = writeln!(out, "{line}");
}
