//! Turns candidates into the text that goes on the line.

use bstr::ByteSlice;

use super::context::Context;
use super::names::Names;
use super::spec::Options;
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::interactive::completion::names::real_path;
use crate::interactive::keys::key_bindings;
use crate::interactive::words::Opener;

/// One way to finish a word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    /// The text for the line, quoted, with any closing quote, slash or space.
    pub text: Vec<u8>,
    /// The text for a list.
    pub label: Vec<u8>,
    /// A few words on what it is, or none.
    pub description: Vec<u8>,
}

/// The ways to finish the word at the cursor.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completions {
    /// The text from here to the cursor is replaced.
    pub start: usize,
    /// The candidates, without repeats.
    pub candidates: Vec<Candidate>,
    /// The text for the line that suits all of them.
    pub common: Vec<u8>,
}

pub(super) fn completions(
    interp: &mut Interp,
    context: &Context<'_>,
    mut names: Names,
    options: Options,
) -> Completions {
    let is_described = names.len() > 1 && !options.contains(Options::FILENAMES);
    let described = if is_described { super::describe::split_off(&mut names) } else { Vec::new() };
    if !options.contains(Options::NOSORT) {
        names.sort();
    }
    names.dedup();
    let are_paths = options.contains(Options::FILENAMES);
    let (typed, value) = (context.typed(), context.value());
    let uses_j8 = interp.options.has(Opt::NoParseOsh);
    let spell = |name: &[u8]| match name.strip_prefix(&value[..]) {
        _ if !are_paths || options.contains(Options::NOQUOTE) => name.to_vec(),
        // A J8 string cannot be joined to other text, so it takes the whole word.
        _ if uses_j8 && context.quote.is_none() && !is_printable(name) => j8_quoted(name),
        // What was typed stays as it is, so that `~` and `$HOME` keep their meaning.
        Some(rest) => {
            [typed.strip_suffix(b"\\").unwrap_or(typed), &quoted(rest, context.quote)].concat()
        }
        None if let Some((folder, _)) = value.rsplit_once_str("/")
            && let Some((kept, _)) = typed.rsplit_once_str("/")
            && let Some(rest @ [b'/', ..]) = name.strip_prefix(folder) =>
        {
            [kept, &quoted(rest, context.quote)].concat()
        }
        None => match name.strip_prefix(b"~") {
            Some(rest) => [b"~", &quoted(rest, context.quote)[..]].concat(),
            None => quoted(name, context.quote),
        },
    };
    let marks_folders = are_paths && key_bindings(interp).is_on("mark-directories");
    let mut candidates = Vec::new();
    for name in &names {
        let path = if are_paths { real_path(interp, name) } else { Vec::new() };
        let is_folder = are_paths && interp.host.stat(&path).is_ok_and(|file| file.is_dir());
        let slash: &[u8] =
            if is_folder && marks_folders && !name.ends_with(b"/") { b"/" } else { b"" };
        let mut text = [&spell(name), slash].concat();
        if !is_folder {
            text.extend(
                context.quote.map(|quote| if quote == Opener::Single { b'\'' } else { b'"' }),
            );
            text.extend((!options.contains(Options::NOSPACE)).then_some(b' '));
        }
        let folder = name.strip_suffix(b"/").unwrap_or(name).rfind_byte(b'/').filter(|_| are_paths);
        candidates.push(Candidate {
            text,
            label: [&name[folder.map_or(0, |at| at + 1)..], slash].concat(),
            description: described
                .iter()
                .find(|it| it.0 == *name)
                .map_or_else(Vec::new, |it| it.1.clone()),
        });
    }
    super::describe::describe(interp, context, &mut candidates);
    let common = match &candidates[..] {
        [only] => only.text.clone(),
        _ => spell(common_prefix(&names)),
    };
    Completions { start: context.start, candidates, common }
}

/// The longest run of whole characters that all the names start with.
fn common_prefix(names: &Names) -> &[u8] {
    let first = names.first().map_or(&[][..], |first| first);
    let is_shared = |&(start, end, _): &(usize, usize, char)| {
        names.iter().all(|name| name.get(start..end) == Some(&first[start..end]))
    };
    &first[..first.char_indices().take_while(is_shared).last().map_or(0, |(_, end, _)| end)]
}

fn is_printable(text: &[u8]) -> bool {
    text.to_str().is_ok_and(|text| !text.contains(char::is_control))
}

fn j8_quoted(name: &[u8]) -> Vec<u8> {
    let escape = |&byte: &u8| match byte {
        b' '..=b'~' if !b"'\\".contains(&byte) => char::from(byte).to_string(),
        _ => format!("\\y{byte:02x}"),
    };
    format!("b'{}'", name.iter().map(escape).collect::<String>()).into_bytes()
}

/// Part of a file's name, written to be read back inside `quote`, or outside quotes.
fn quoted(text: &[u8], quote: Option<Opener>) -> Vec<u8> {
    let (mark, special): (&[u8], &[u8]) = match quote {
        Some(Opener::Single) => (b"'", b"'"),
        Some(_) => (b"\"", b"\"$`\\"),
        None => (b"", b" \"'\\$`&|;<>()[]{}*?!#~@"),
    };
    let mut out = Vec::new();
    for (start, end, _) in text.char_indices() {
        match &text[start..end] {
            bytes if !is_printable(bytes) => {
                let escapes = bytes.iter().map(|byte| format!("\\x{byte:02x}")).collect::<String>();
                out.extend([mark, b"$'", escapes.as_bytes(), b"'", mark].concat());
            }
            b"'" if quote == Some(Opener::Single) => out.extend(br"'\''"),
            [byte] if special.contains(byte) => out.extend([b'\\', *byte]),
            bytes => out.extend(bytes),
        }
    }
    out
}
