//! Runs generated scripts under bash and under our shell as `bash`, and shrinks each difference.
//!
//! The grammar holds no dangerous command. Even so, each run is an unprivileged user's, in a
//! sandbox of `bwrap` with no network, whose only writable folder is an empty one in memory.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;

use crate::grammar::Grammar;
use crate::project;

/// The variables and functions that the grammar's commands use.
const PRELUDE: &str = r#"s='a b' e= n=3; a=(1 'x y' 3); declare -A d=([k]=v); declare -i i=1; declare -n r=s; readonly c=1; set -- p 'q r'; >f.txt
show() { printf '<%s>' "$@"; echo; }; f() { local s=in; echo "f $#"; return 3; }
"#;

const SANDBOX: &str = "--unshare-all --die-with-parent --new-session --uid 65534 --gid 65534 \
    --ro-bind /usr /usr --symlink usr/bin /bin --symlink usr/lib /lib --symlink usr/lib64 /lib64 \
    --dev /dev --proc /proc --size 8000000 --tmpfs /tmp --chdir /tmp --clearenv \
    --setenv PATH /shell:/usr/bin --setenv HOME /tmp --setenv LC_ALL C.UTF-8";

/// Saves its input as the script, runs it, and prints its output, status and messages.
const RUNNER: &str = "cat >/tmp/.s; timeout -s KILL 3 bash /tmp/.s </dev/null >/tmp/.o 2>/tmp/.e; \
    echo \"status $?\"; head -c 4000 /tmp/.o; [ $1 = no ] || head -c 4000 /tmp/.e";

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// How many scripts to try
    #[arg(long, default_value_t = 2000)]
    count: u64,
    /// The seed of the first script
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Stop after this many differences
    #[arg(long, default_value_t = 20)]
    most: usize,
    /// Compare standard error too
    #[arg(long)]
    messages: bool,
    /// The shell to test, in place of a fresh release build
    #[arg(long)]
    shell: Option<PathBuf>,
}

struct Tester {
    grammar: Grammar,
    shell: PathBuf,
    messages: bool,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let shell = arguments.shell.clone().map_or_else(project::release_build, Ok)?.canonicalize()?;
    let grammar = Grammar::new(include_str!("grammar.txt"));
    let tester = Tester { grammar, shell, messages: arguments.messages };
    let (mut seen, mut tried, mut differing) = (HashSet::new(), 0, 0);
    for seed in arguments.seed..arguments.seed + arguments.count {
        let mut rng = Rng::with_seed(seed);
        let choices: Vec<usize> = (0..120).map(|_| rng.usize(..1 << 16)).collect();
        tried += 1;
        if tester.difference(&tester.script(&choices).0)?.is_none() {
            continue;
        }
        differing += 1;
        let script = tester.shrink(choices)?;
        if let Some([theirs, ours]) = tester.difference(&script)?
            && seen.insert(script.clone())
        {
            writeln!(io::stdout(), "=== seed {seed}\n{script}bash: {theirs:?}\nours: {ours:?}")?;
        }
        if seen.len() == arguments.most {
            break;
        }
    }
    ensure!(differing == 0, "{differing} of {tried} scripts differ");
    Ok(writeln!(io::stdout(), "{tried} scripts, no difference")?)
}

impl Tester {
    /// The script that a list of choices gives, and the choices as it used them.
    fn script(&self, choices: &[usize]) -> (String, Vec<usize>) {
        let mut used = Vec::new();
        let text = self.grammar.derive_by("script", 2, &mut |count| {
            used.push(choices.get(used.len()).map_or(0, |choice| choice % count));
            used[used.len() - 1]
        });
        (String::from_utf8_lossy(&text).into_owned(), used)
    }

    /// Drops and zeroes choices for as long as the script gets shorter and still differs.
    fn shrink(&self, choices: Vec<usize>) -> Result<String> {
        let (mut best, mut choices) = self.script(&choices);
        let mut tried = HashSet::new();
        'improved: loop {
            for length in [16, 8, 4, 2, 1] {
                for start in 0..choices.len() {
                    let range = start..choices.len().min(start + length);
                    for filler in [&[][..], &[0], &[0; 16][..range.len()]] {
                        let shorter = [&choices[..start], filler, &choices[range.end..]].concat();
                        let (script, used) = self.script(&shorter);
                        if script.len() < best.len()
                            && tried.len() < 60
                            && tried.insert(script.clone())
                            && self.difference(&script)?.is_some()
                        {
                            (best, choices) = (script, used);
                            continue 'improved;
                        }
                    }
                }
            }
            return Ok(best);
        }
    }

    /// What bash and our shell did, if that differs.
    fn difference(&self, script: &str) -> Result<Option<[String; 2]>> {
        let theirs = self.outcome(Path::new("/bin/bash"), script)?;
        let ours = self.outcome(&self.shell, script)?;
        Ok((theirs != ours).then_some([theirs, ours]))
    }

    fn outcome(&self, shell: &Path, script: &str) -> Result<String> {
        let mut command = Command::new("bwrap");
        command.args(SANDBOX.split_whitespace()).arg("--ro-bind").arg(shell).arg("/shell/bash");
        command.args(["/bin/sh", "-c", RUNNER, "runner", if self.messages { "yes" } else { "no" }]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().context("cannot run bwrap, of the package bubblewrap")?;
        child.stdin.take().context("no pipe")?.write_all([PRELUDE, script].concat().as_bytes())?;
        let output = String::from_utf8_lossy(&child.wait_with_output()?.stdout).into_owned();
        ensure!(output.starts_with("status "), "the sandbox did not start");
        Ok(output)
    }
}
