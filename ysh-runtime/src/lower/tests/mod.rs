//! Snapshots of the code that lowering makes. No interpreter takes part.

mod listing;

use ysh_syntax::ParseOptions;
use ysh_value::Str;

use super::NameTable;
use crate::base::shortcuts::{Shortcut, Shortcuts};
use crate::base::source::{Origin, Source};
use crate::code::signature::ProcShape;
use crate::code::surroundings::{Outer, Surroundings};
use crate::code::{CommandId, ModuleId, VarId};

/// Numbers names in order of first mention. Only `greet` is a proc, of one word.
struct Names(Vec<Str>, Shortcuts);

impl NameTable for Names {
    fn variable(&mut self, _: ModuleId, name: &[u8]) -> VarId {
        let known = self.0.iter().position(|known| **known == *name);
        if known.is_none() {
            self.0.push(name.into());
        }
        VarId(known.unwrap_or(self.0.len() - 1) as u32)
    }

    fn command(&mut self, name: &[u8]) -> CommandId {
        CommandId(self.variable(ModuleId::MAIN, name).0)
    }

    fn text(&mut self, text: &[u8]) -> Str {
        text.into()
    }

    fn is_proc_taking(&self, id: VarId, shape: ProcShape) -> bool {
        self.0[id.0 as usize] == "greet" && shape == ProcShape { words: 1, ..ProcShape::default() }
    }

    fn has_shortcut(&self, shortcut: Shortcut) -> bool {
        self.1.has(shortcut)
    }
}

fn listing(script: &str, options: ParseOptions) -> String {
    listing_without("fused-instructions,promoted-globals", script, options)
}

fn listing_without(shortcuts: &str, script: &str, options: ParseOptions) -> String {
    let parse = ysh_syntax::parse(script.as_bytes(), options);
    assert_eq!(parse.diagnostics(), [], "{script}");
    let surroundings = Surroundings {
        is_posix: false,
        encodes_escapes: true,
        source: Source::new(Origin::Label("test"), parse.source().clone()),
        module: ModuleId::MAIN,
        outer: Outer::Globals,
        is_bash: false,
        scopes_loops: options == ParseOptions::YSH,
    };
    let mut names = Names(Vec::new(), Shortcuts::without(shortcuts).unwrap());
    let code = super::commands(&mut names, &surroundings, parse.root().list());
    names.chunk(&code.main)
}

fn listings(options: ParseOptions, scripts: &[&str]) -> String {
    scripts.iter().map(|script| format!("# {script}{}\n\n", listing(script, options))).collect()
}

#[test]
fn expressions() {
    insta::assert_snapshot!(listings(
        ParseOptions::YSH,
        &[
            "var x = a + 1 if a < 10 and b else -2.5",
            "setvar d.count += n * 2",
            "call xs->append({name: s.upper(), [k]: xs[1:]})",
            "call f(len(xs), g(1), key=2)",
            r#"var s = "$a $[b] $(date)""#,
            "= [x * x for x in 0 ..< n if x % 2]",
        ]
    ));
}

#[test]
fn frames() {
    insta::assert_snapshot!(listings(
        ParseOptions::YSH,
        &[
            "func add(a, b=1) { var sum = a + b; return (sum) }",
            "func counter() { var n = 0; func next() { setvar n += 1 }; return (next) }",
            "for x in (xs) { const y = x; setvar y = 1 }",
            "for x in (xs) { call fs->append(^[x]) }",
            "while (n) { if (n === 3) { break }; greet $n }",
            r#"proc grow { var s = ''; setvar s = s ++ 'a'; setvar s = "${s}b" }"#,
            "try { cd /tmp { pwd } }",
        ]
    ));
}

#[test]
fn optimised_loops() {
    let scripts = [
        "while (x < 9.5) { setvar x = x * step + 1.0 }",
        "for i in (xs) { if (i % 2 === 0) { setvar total += i * weights[i] } }",
        "for i in (xs) { setvar total += f(i) }",
        "func f(d, k) { setvar d.n += 1; if (k in d or k === 'a') { return (get(d, k)) } }",
    ];
    let list = |script| format!("# {script}{}\n\n", listing_without("", script, ParseOptions::YSH));
    insta::assert_snapshot!(scripts.map(list).concat());
}

#[test]
fn shell_commands() {
    insta::assert_snapshot!(listings(
        ParseOptions::OSH,
        &[
            r#"a=1 echo "$x"/y $1 *.c ~/bin {p,q}{1..3} ${v:-none} ${#a[@]} >out 2>&1"#,
            "f() { local n=$1 list=(a b); n+=x; } && ! sort <<<$(<in) | uniq &",
            "if [ -f $path ]; then :; elif [[ $a == b* || ! -z $c ]]; then (exit); fi",
            "for ((i = 0; i < $n * 2; i++)); do continue; done",
            "case $1 in -h | --help) usage ;; *) x=$((a[1] ? -b : 08)) ;; esac",
        ]
    ));
}

#[test]
fn comments_and_spacing_change_nothing() {
    let plain = "proc p { call f(a, 'b'); var s = \"$x\" }";
    let wordy = "proc p {\n # ARGV (\n call f((a),  # g(x)\n 'b'); var s = \"${x}\"\n}";
    assert_eq!(listing(plain, ParseOptions::YSH), listing(wordy, ParseOptions::YSH));
}
