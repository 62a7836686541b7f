//! Prompt strings: backslash escapes first, then substitutions.

use bstr::ByteSlice;
use ysh_syntax::{Fragment, ParseOptions};
use ysh_value::Str;

use crate::base::error::Result;
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::variables::process_facts::BASH_RELEASE;
use crate::host::STDIN;

fn last_component(path: &[u8]) -> &[u8] {
    path.rsplit_once_str("/").map_or(path, |(_, name)| if name.is_empty() { path } else { name })
}

impl Interp {
    /// Expands a prompt string such as `PS1` or `PS4`.
    pub(crate) fn expand_prompt(&mut self, prompt: &[u8]) -> Result<Str> {
        let substitutes = self.options.has(Opt::PromptVars) || self.language().is_posix();
        let text = self.decode_prompt(prompt, substitutes)?;
        if !substitutes || text.find_byteset(b"$`\\").is_none() {
            return Ok(text.into());
        }
        let cached = match self.expand.prompts.get(&text, self.module(), self.shortcuts) {
            Some(cached) => cached,
            None => {
                let parse = ysh_syntax::parse_fragment(Fragment::HereDoc, &text, ParseOptions::OSH);
                let fragment = self.lower_fragment("prompt", &parse, |lower, root| {
                    lower.quoted_word(root.here_doc().into_iter().flat_map(|text| text.parts()))
                })?;
                self.expand.prompts.insert(&parse, fragment)
            }
        };
        self.with_fragment(&cached.fragment, Self::expand_word)
    }

    /// Replaces the escapes. If it `protects` them, a folder called `$(x)` stays a name.
    fn decode_prompt(&mut self, mut prompt: &[u8], protects: bool) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        while let Some(at) = prompt.find_byte(b'\\') {
            out.extend_from_slice(&prompt[..at]);
            prompt = &prompt[at + 1..];
            let (value, length) = match prompt {
                [b'\\', ..] => (None, 1),
                [a @ b'0'..=b'7', b @ b'0'..=b'7', c @ b'0'..=b'7', ..] => {
                    let byte = (a - b'0') << 6 | (b - b'0') << 3 | (c - b'0');
                    out.extend((byte != 0).then_some(byte));
                    prompt = &prompt[3..];
                    continue;
                }
                [b'D', b'{', rest @ ..] if let Some(end) = rest.find_byte(b'}') => {
                    (Some(self.time_now(if end == 0 { b"%X" } else { &rest[..end] })?), end + 3)
                }
                [letter, ..] if let Some(value) = self.prompt_value(*letter)? => (Some(value), 1),
                _ => (None, 0),
            };
            prompt = &prompt[length..];
            out.extend(value.is_none().then_some(b'\\'));
            for byte in value.into_iter().flatten() {
                out.extend((protects && b"$`\\".contains(&byte)).then_some(b'\\'));
                out.push(byte);
            }
        }
        out.extend_from_slice(prompt);
        Ok(out)
    }

    /// What a backslash and `letter` stand for in a prompt, if anything.
    pub(crate) fn prompt_value(&mut self, letter: u8) -> Result<Option<Vec<u8>>> {
        let number = |number: usize| number.to_string().into_bytes();
        Ok(Some(match letter {
            b'a' => vec![0x07],
            b'e' => vec![0x1b],
            b'n' => vec![b'\n'],
            b'r' => vec![b'\r'],
            // Only the line editor has a use for these marks.
            b'[' | b']' if !self.options.has(Opt::Interactive) => Vec::new(),
            b'[' => vec![1],
            b']' => vec![2],
            b'$' if self.host.identity().is_ok_and(|own| own.effective_user == 0) => vec![b'#'],
            b'$' => vec![b'$'],
            b'd' => self.time_now(b"%a %b %d")?,
            b't' => self.time_now(b"%H:%M:%S")?,
            b'T' => self.time_now(b"%I:%M:%S")?,
            b'@' => self.time_now(b"%I:%M %p")?,
            b'A' => self.time_now(b"%H:%M")?,
            b'H' => self.host.host_name().unwrap_or_default(),
            b'h' => self
                .host
                .host_name()
                .unwrap_or_default()
                .into_iter()
                .take_while(|&it| it != b'.')
                .collect(),
            b'u' => self.host.user(None).map_or_else(|_| b"?".into(), |user| user.name),
            b'l' => self
                .host
                .terminal_name(STDIN)
                .map_or_else(|_| b"tty".into(), |it| last_component(&it).into()),
            b's' => self.language().name().into(),
            b'v' if self.language().is_bash() => BASH_RELEASE[..2].join(".").into(),
            b'V' if self.language().is_bash() => BASH_RELEASE[..3].join(".").into(),
            b'v' => concat!(env!("CARGO_PKG_VERSION_MAJOR"), ".", env!("CARGO_PKG_VERSION_MINOR"))
                .into(),
            b'V' => env!("CARGO_PKG_VERSION").into(),
            b'w' => self.shown_folder(),
            b'W' => last_component(&self.shown_folder()).into(),
            b'j' => number(self.jobs.listed().count()),
            b'!' => number((self.library.history_number)(self)),
            b'#' => number(self.exec.command_number),
            _ => return Ok(None),
        }))
    }

    fn time_now(&mut self, format: &[u8]) -> Result<Vec<u8>> {
        let now = self.seconds_now()?;
        self.format_time(format, now)
    }

    /// The working folder, with `~` for the home folder, and cut to `PROMPT_DIRTRIM` names.
    fn shown_folder(&mut self) -> Vec<u8> {
        let folder = self.string_variable(b"PWD").map(|it| it.to_vec());
        let folder = folder.or_else(|| self.host.cwd().ok()).unwrap_or_default();
        let home = self.env_setting("HOME").filter(|home| home.len() > 1);
        let (start, rest) = match home.and_then(|home| folder.strip_prefix(&*home)) {
            Some(rest @ ([] | [b'/', ..])) => (&b"~"[..], rest),
            _ => (&b""[..], &folder[..]),
        };
        let kept = self
            .string_variable(b"PROMPT_DIRTRIM")
            .and_then(|it| it.to_str().ok()?.parse::<usize>().ok());
        match kept.and_then(|kept| rest.rfind_iter("/").nth(kept.checked_sub(1)?)) {
            Some(cut @ 4..) if start.is_empty() => [b"...", &rest[cut..]].concat(),
            Some(cut @ 5..) => [b"~/...", &rest[cut..]].concat(),
            _ => [start, rest].concat(),
        }
    }
}
