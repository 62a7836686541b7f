//! What is fuzzed, and what must hold for any input beside the absence of a crash.

use std::cell::Cell;
use std::io::BufReader;

use clap::ValueEnum;
use ysh_eggex::{Eggex, Glob, Options, Regex};
use ysh_runtime::host::MemoryHost;
use ysh_runtime::{Budget, DiagnosticKind, Dialect, Interpreter};
use ysh_syntax::lint::{Analysis, apply_fixes};
use ysh_syntax::{CommandReader, NoAliases, ParseOptions, TextLines, TextSize};
use ysh_value::json::{self, EncodeOptions};
use ysh_value::table::{Format, ReadOptions, Reader, Writer};
use ysh_value::{Str, j8, pretty};

use super::worker::search;

const DIALECTS: [ParseOptions; 2] = [ParseOptions::OSH, ParseOptions::YSH];

/// The bytes in all the files that one input can reach.
const FILE_SPACE: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Target {
    /// The parser, on bash's language
    Osh,
    /// The parser, on YSH
    Ysh,
    /// The parser and the interpreter, as they are under the name bash
    Bash,
    Eggex,
    Ere,
    Glob,
    /// JSON, JSON8 and J8 Lines
    J8,
    /// The readers and writers of tables
    Table,
    /// fromToml()
    Toml,
    /// fromYaml()
    Yaml,
    /// io.parseTime()
    Time,
    /// ysh.toml, .shellcheckrc and .editorconfig
    Settings,
    Lint,
    Format,
    /// The formats of printf
    Printf,
    /// The interpreter on the in-memory host, on bash's language
    RunOsh,
    /// The interpreter on the in-memory host, on YSH
    RunYsh,
}

impl Target {
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    pub fn start_rule(self) -> &'static str {
        match self {
            Self::Osh | Self::Bash | Self::RunOsh => "sh-script",
            Self::Ysh | Self::RunYsh => "ysh-script",
            Self::Eggex => "eggex-case",
            Self::Ere => "ere-case",
            Self::Glob => "glob-case",
            Self::J8 => "json",
            Self::Table => "table",
            Self::Toml => "toml",
            Self::Yaml => "yaml",
            Self::Time => "time-case",
            Self::Settings => "settings",
            Self::Printf => "printf-case",
            Self::Lint | Self::Format => "script",
        }
    }

    pub fn takes_scripts(self) -> bool {
        self.start_rule().ends_with("script")
    }

    /// Panics if the input shows a fault.
    pub fn check(self, input: &[u8]) {
        let mut halves = input.splitn(2, |&byte| byte == b'\n');
        let (pattern, subject) =
            (halves.next().unwrap_or_default(), halves.next().unwrap_or_default());
        let plain = Options::new().extglob(true);
        let options = [plain.utf8(false), plain.utf8(true).ignore_case(true)];
        match self {
            Self::Osh => parse(input, ParseOptions::OSH),
            Self::Ysh => parse(input, ParseOptions::YSH),
            Self::Bash => {
                parse(input, ParseOptions::BASH);
                run(input, Dialect::Bash);
            }
            Self::Eggex => Eggex::parse(pattern).iter().for_each(|it| eggex(it, subject)),
            Self::Ere => options
                .iter()
                .flat_map(|&it| Regex::ere(pattern, it))
                .for_each(|it| regex(&it, subject)),
            Self::Glob => options
                .iter()
                .flat_map(|&it| Glob::new(pattern, it))
                .for_each(|it| glob(&it, subject)),
            Self::J8 => data(input),
            Self::Table => table(input),
            Self::Toml => read(input, b"", &["fromToml(text)"]),
            Self::Yaml => read(input, b"", &["fromYaml(text)", "fromYaml(text, all=true)"]),
            Self::Time => {
                read(subject, pattern, &["io.parseTime(text)", "io.parseTime(text, format)"])
            }
            Self::Settings => ysh_cli::try_as_settings(input),
            Self::Printf => printf(input),
            Self::RunOsh => run(input, Dialect::Osh),
            Self::RunYsh => run(input, Dialect::Ysh),
            Self::Lint => DIALECTS.into_iter().for_each(|options| lint(input, options)),
            Self::Format => DIALECTS.into_iter().for_each(|options| format(input, options)),
        }
    }
}

fn parse(input: &[u8], options: ParseOptions) {
    let parse = ysh_syntax::parse(input, options);
    let tokens = parse.syntax().descendants_with_tokens().filter_map(|it| it.into_token());
    let text: Vec<u8> =
        tokens.flat_map(|token| parse.source().slice(token.text_range())).copied().collect();
    assert!(text == input, "the tree does not give back its input");
    assert!(ysh_syntax::check(input, options) == parse.diagnostics(), "check and parse disagree");
    let is_inside = |error: &ysh_syntax::Diagnostic| usize::from(error.range.end()) <= input.len();
    assert!(parse.diagnostics().iter().all(is_inside), "an error lies outside the text");

    let (mut reader, mut lines) = (CommandReader::new(1), TextLines::new(input));
    while reader.next(&mut lines, options, &NoAliases).is_some_and(|it| it.diagnostics().is_empty())
    {
    }
}

fn eggex(eggex: &Eggex, subject: &[u8]) {
    regex(eggex.regex(), subject);
    _ = (eggex.print(ysh_eggex::Dialect::Pcre), eggex.print(ysh_eggex::Dialect::Python));
    if let Ok(ere) = eggex.print(ysh_eggex::Dialect::Ere) {
        _ = Regex::ere(&ere, Options::new());
    }
}

fn regex(regex: &Regex, subject: &[u8]) {
    let (Ok(found), Ok(is_match)) =
        (search(|| regex.find(subject)), search(|| regex.is_match(subject)))
    else {
        return;
    };
    assert_eq!(found.is_some(), is_match, "find and is_match disagree");
    _ = search(|| regex.match_end(subject));
    _ = search(|| regex.find_at(subject, subject.len() / 2));
    let Some(span) = found else { return };
    if let Ok(captures) = search(|| regex.captures(subject, span.clone())) {
        assert_eq!(captures.get(0), Some(span.clone()), "group 0 is not the match");
        let mut groups = (0..=regex.group_count()).filter_map(|group| captures.get(group));
        assert!(
            groups.all(|it| span.start <= it.start && it.end <= span.end),
            "a group lies outside the match"
        );
    }
}

fn glob(glob: &Glob, subject: &[u8]) {
    let answers = glob.within_limit(|glob| {
        search(|| glob.shortest_suffix(subject));
        search(|| glob.find_at(subject, 0));
        search(|| glob.is_file_match(subject));
        let prefixes =
            (search(|| glob.shortest_prefix(subject)), search(|| glob.longest_prefix(subject)));
        (prefixes, search(|| glob.longest_suffix(subject)), search(|| glob.is_match(subject)))
    });
    let Ok(((shortest, longest), suffix, is_match)) = answers else { return };
    assert!(
        shortest <= longest && shortest.is_some() == longest.is_some(),
        "the prefixes disagree"
    );
    assert_eq!(is_match, longest == Some(subject.len()), "is_match and longest_prefix disagree");
    assert_eq!(is_match, suffix == Some(0), "is_match and longest_suffix disagree");
}

fn data(input: &[u8]) {
    let mut line = Vec::new();
    j8::encode_line(input, &mut line);
    assert!(
        j8::decode_line(&line).is_ok_and(|text| *text == *input),
        "a J8 line does not read back"
    );
    _ = j8::decode_lines(input);
    for dialect in [json::Dialect::Json, json::Dialect::Json8] {
        let Ok(value) = json::decode(input, dialect) else { continue };
        _ = pretty::Printer::new().width(20).print(&value, &mut Vec::new());
        let encode = |value| {
            let mut text = Vec::new();
            json::encode(value, &EncodeOptions::new(dialect), &mut text).map(|()| text).ok()
        };
        let Some(once) = encode(&value) else { continue };
        let again = json::decode(&once, dialect).expect("encoded data does not decode");
        assert!(encode(&again) == Some(once), "data changes on a round trip");
    }
}

fn table(input: &[u8]) {
    let convert = |text: &[u8], piece: usize, options: &ReadOptions, to: Format| {
        let (mut reader, mut text) =
            (Reader::new(options.clone()), BufReader::with_capacity(piece, text));
        let (mut writer, mut out) = (Writer::new(to).window(30), Vec::new());
        while let Some(row) = reader.read_row(&mut text).ok()? {
            _ = row.to_dict();
            writer.write(row, &mut out).ok()?;
        }
        writer.finish(&mut out).ok().map(|()| out)
    };
    let sniffed = ReadOptions::new();
    for &to in Format::WRITABLE {
        convert(input, 1 << 16, &sniffed, to);
    }
    for options in [sniffed.clone(), sniffed.clone().format(Format::Columns)] {
        let once = convert(input, 1 << 16, &options, Format::Tsv8);
        let in_pieces = convert(input, 1 + input.len() / 50, &options, Format::Tsv8);
        assert!(once == in_pieces, "the size of a read changes the table");
        let Some(once) = once.filter(|text| text.starts_with(b"!tsv8\t") && text.ends_with(b"\n"))
        else {
            continue;
        };
        let again = convert(&once, 1 << 16, &sniffed, Format::Tsv8);
        assert!(again == Some(once), "a table changes on a round trip");
    }
}

fn lint(input: &[u8], options: ParseOptions) {
    // Every file is a copy of the input, while the space lasts. A short one reaches the limit on files.
    let space_left = Cell::new(FILE_SPACE);
    let read = |_: &std::path::Path| {
        space_left.set(space_left.get().checked_sub(input.len())?);
        Some(input.to_vec())
    };
    let analysis = Analysis::with_files(input, options, "self".as_ref(), &read);
    let findings = analysis.findings();
    assert!(
        findings.iter().all(|it| usize::from(it.range.end()) <= input.len()),
        "a finding lies outside the text"
    );
    for offset in (0..=input.len() as u32 + 1).step_by(input.len() / 8 + 1).map(TextSize::from) {
        _ = (analysis.symbol_at(offset), analysis.type_before(offset), analysis.visible_at(offset));
    }
    if let Some(fixed) =
        apply_fixes(input, &findings).filter(|_| analysis.parse().diagnostics().is_empty())
    {
        let after = Analysis::new(&fixed, options);
        assert!(after.parse().diagnostics().is_empty(), "a safe fix breaks the syntax");
    }
}

/// The formatter itself refuses a result whose tree differs from the input's in more than spacing.
fn format(input: &[u8], options: ParseOptions) {
    match ysh_syntax::format(input, options) {
        Ok(once) => assert!(
            ysh_syntax::format(&once, options).is_ok_and(|it| it == once),
            "a second run changes it"
        ),
        Err(errors) => {
            let parses = ysh_syntax::check(input, options).is_empty() && !input.contains(&b'\r');
            assert!(!parses, "a script that parses is refused: {errors:?}");
        }
    }
}

/// An error ends the script, so its lines are then run one by one, with the variables that it left.
fn run(input: &[u8], dialect: Dialect) {
    let mut shell = sandboxed(dialect);
    if shell.run("input", input).is_err() {
        input.split(|&byte| byte == b'\n').take(40).for_each(|line| _ = shell.run("line", line));
    }
}

/// A reader gives a value, or an error that blames the data. Either way, `try` can go on.
fn read(text: &[u8], format: &[u8], expressions: &[&str]) {
    let mut shell = sandboxed(Dialect::Ysh);
    for (name, value) in [("text", text), ("format", format)] {
        shell.set(name, Str::from(value)).expect("no variable is constant");
    }
    for expression in expressions {
        match shell.evaluate(expression) {
            Ok(value) => _ = value.to_string(),
            Err(error) => {
                use DiagnosticKind::{Budget, Limit, Value};
                assert!(matches!(error.kind, Value | Limit | Budget), "{error:?}");
            }
        }
    }
}

/// Each line is one word of `printf`.
fn printf(input: &[u8]) {
    let (mut shell, mut command) = (sandboxed(Dialect::Osh), String::from("printf --"));
    for (index, word) in input.split(|&byte| byte == b'\n').enumerate() {
        shell.set(&format!("v{index}"), Str::from(word)).expect("no variable is constant");
        command += &format!(" \"$v{index}\"");
    }
    _ = shell.run("input", command);
}

/// Generated scripts run only here, where there are no processes and no real files.
fn sandboxed(dialect: Dialect) -> Interpreter {
    let host = MemoryHost::with_space(FILE_SPACE);
    host.write_file("/f.txt", "one two\n3\n")
        .and_then(|()| host.feed_stdin("a b\n{}\n"))
        .expect("there is room");
    let mut shell = Interpreter::new(dialect, host);
    shell.set_budget(Budget::new().steps(2000).memory(16 << 20));
    shell
}
