//! Times the shell beside its peers, on the workloads in `tests/bench`.
//!
//! The programs take turns, so that a change in the machine's load falls on all of them, and each
//! must print what the others print. A figure is the median of the rounds.

use std::fmt::Write as _;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::project;

const STARTS_PER_ROUND: u32 = 200;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The groups to run [default: all]
    groups: Vec<Group>,
    /// Run only the workloads whose name contains this
    #[arg(short = 'k', long, default_value = "")]
    only: String,
    /// How many times each program runs
    #[arg(short = 'n', long, default_value_t = 5, value_parser = clap::value_parser!(u8).range(1..))]
    rounds: u8,
    /// Time this binary, not a new release build
    #[arg(long)]
    binary: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Group {
    /// Each ysh/*.ysh against its twin under CPython
    Ysh,
    /// Those with a twin in Lua against LuaJIT's interpreter
    Lua,
    /// Each jobs/*.ysh against the tool that was made for the job
    Jobs,
    /// Each sh/*.sh against the faster of dash and bash
    Sh,
    /// An empty program against dash, and its peak memory
    Startup,
    /// `osh -n` against `bash -n`, on two megabytes of script
    Parse,
}

/// A name, and commands that do the same job: ours first, then the peers'.
type Workload = (String, Vec<Vec<String>>);

struct Bench {
    /// Holds the shell under both its names, and the inputs.
    scratch: PathBuf,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let binary = arguments.binary.clone().map_or_else(project::release_build, Ok)?;
    let scratch = tempfile::tempdir()?;
    let bench = Bench { scratch: scratch.path().into() };
    for name in ["ysh", "osh"] {
        symlink(binary.canonicalize()?, bench.path(name))?;
    }
    for (format, text) in ["log", "csv", "jsonl"].into_iter().zip(access_logs()) {
        fs::write(bench.path(format), text)?;
    }
    for group in <Group as clap::ValueEnum>::value_variants() {
        if arguments.groups.is_empty() || arguments.groups.contains(group) {
            bench.table(*group, arguments)?;
        }
    }
    Ok(())
}

impl Bench {
    fn path(&self, name: &str) -> String {
        self.scratch.join(name).display().to_string()
    }

    fn table(&self, group: Group, arguments: &Arguments) -> Result<()> {
        let mut workloads = self.workloads(group)?;
        workloads.retain(|(name, _)| name.contains(&arguments.only));
        if workloads.is_empty() {
            return Ok(());
        }
        let mut out = io::stdout();
        writeln!(out, "\n| workload | ours, ms | peer | its ms | speed |\n|---|--:|---|--:|--:|")?;
        let repeat = if group == Group::Startup { STARTS_PER_ROUND } else { 1 };
        let mut ratios = Vec::new();
        for (name, commands) in &workloads {
            let input =
                name.split_once('-').filter(|_| group == Group::Jobs).map_or("log", |it| it.0);
            let times =
                self.medians(commands, input, arguments.rounds, repeat).context(name.clone())?;
            let peers = times.iter().zip(commands).skip(1);
            let (best, peer) = peers.min_by(|a, b| a.0.total_cmp(b.0)).context("no peer")?;
            let (ours, peer) = (times[0], peer_name(peer));
            writeln!(out, "| {name} | {ours:.2} | {peer} | {best:.2} | {:.2}x |", best / ours)?;
            ratios.push(best / ours);
        }
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        ratios.sort_by(f64::total_cmp);
        let median = (ratios[(ratios.len() - 1) / 2] + ratios[ratios.len() / 2]) / 2.0;
        writeln!(out, "| median | | | | {median:.2}x |\n| geometric mean | | | | {mean:.2}x |")?;
        if group == Group::Startup && Path::new("/proc/self/status").exists() {
            writeln!(out, "\nPeak memory of a shell that runs `echo`: {}", self.peak_memory()?)?;
        }
        Ok(())
    }

    /// It is read while the shell lives, as the figure from `wait4` counts the parent's memory too.
    fn peak_memory(&self) -> Result<String> {
        let mut shell = Command::new(self.path("osh"));
        let mut shell = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        shell.stdin.as_ref().context("no input")?.write_all(b"echo\n")?;
        shell.stdout.as_mut().context("no output")?.read_exact(&mut [0])?;
        let status = fs::read_to_string(format!("/proc/{}/status", shell.id()))?;
        shell.wait()?;
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        Ok(peak.context("no VmHWM")?.trim().into())
    }

    fn workloads(&self, group: Group) -> Result<Vec<Workload>> {
        let command =
            |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect::<Vec<_>>();
        let (ysh, osh) = (self.path("ysh"), self.path("osh"));
        let mut workloads = Vec::new();
        match group {
            Group::Ysh => {
                // `python3` may be a version manager's wrapper, whose start-up is not Python's.
                let locate = ["-c", "import sys; print(sys.executable)"];
                let python = project::output(Command::new("python3").args(locate))?;
                for (name, path) in scripts("ysh", "ysh")? {
                    let twin = Path::new(&path).with_extension("py").display().to_string();
                    workloads.push((
                        name,
                        vec![command(&[&ysh, &path]), command(&[&python, "-S", &twin])],
                    ));
                }
            }
            Group::Lua => {
                for (name, twin) in scripts("ysh", "lua")? {
                    let ours = Path::new(&twin).with_extension("ysh").display().to_string();
                    let commands =
                        vec![command(&[&ysh, &ours]), command(&["luajit", "-joff", &twin])];
                    workloads.push((name, commands));
                }
            }
            Group::Jobs => {
                for (name, path) in scripts("jobs", "ysh")? {
                    let twin = fs::read_to_string(Path::new(&path).with_extension("sh"))?;
                    workloads.push((
                        name,
                        vec![command(&[&ysh, &path]), command(&["/bin/dash", "-c", &twin])],
                    ));
                }
            }
            Group::Sh => {
                for (name, path) in scripts("sh", "sh")? {
                    let mut commands =
                        vec![command(&[&osh, &path]), command(&["/bin/bash", &path])];
                    // dash is a peer wherever it gets the same result without a complaint.
                    let dash = command(&["/bin/dash", &path]);
                    let expected = self.time(&commands[1], "log", 1)?.1;
                    if self.time(&dash, "log", 1).is_ok_and(|(_, output)| output == expected) {
                        commands.push(dash);
                    }
                    workloads.push((name, commands));
                }
            }
            Group::Startup => {
                for (name, shell) in [("ysh", &ysh), ("osh", &osh)] {
                    let commands =
                        [shell, "/bin/dash"].map(|shell| command(&[shell, "-c", "true"]));
                    workloads.push((format!("{name} -c true"), commands.into()));
                }
            }
            Group::Parse => {
                let texts =
                    scripts("sh", "sh")?.into_iter().map(|(_, path)| fs::read_to_string(path));
                let text = texts.collect::<io::Result<String>>()?;
                let path = self.path("large.sh");
                fs::write(&path, text.repeat(2_000_000 / text.len().max(1) + 1))?;
                let commands = [&osh, "/bin/bash"].map(|shell| command(&[shell, "-n", &path]));
                workloads.push(("osh -n".into(), commands.into()));
            }
        }
        Ok(workloads)
    }

    /// The median milliseconds of each command.
    fn medians(
        &self,
        commands: &[Vec<String>],
        input: &str,
        rounds: u8,
        repeat: u32,
    ) -> Result<Vec<f64>> {
        let mut times = vec![Vec::new(); commands.len()];
        let mut expected = None;
        for _ in 0..rounds {
            for (command, times) in commands.iter().zip(&mut times) {
                let (time, output) = self.time(command, input, repeat)?;
                let expected = expected.get_or_insert_with(|| output.clone());
                ensure!(
                    output == *expected,
                    "ours printed {expected:.200}, {command:?} {output:.200}"
                );
                times.push(time);
            }
        }
        times.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
        Ok(times.iter().map(|times| times[times.len() / 2]).collect())
    }

    /// The milliseconds that a run takes, and what it prints on both outputs.
    fn time(&self, words: &[String], input: &str, repeat: u32) -> Result<(f64, String)> {
        let output = File::create(self.path("output"))?;
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).env_clear().env("PATH", "/usr/bin:/bin").env("LANG", "C.UTF-8");
        command.stdin(File::open(self.path(input))?).stdout(output.try_clone()?).stderr(output);
        let start = Instant::now();
        for _ in 0..repeat {
            let status = command.status().with_context(|| format!("cannot run {}", words[0]))?;
            ensure!(status.success(), "{words:?} ended with {status}");
        }
        let time = start.elapsed().as_secs_f64() * 1000.0 / f64::from(repeat);
        Ok((time, String::from_utf8_lossy(&fs::read(self.path("output"))?).into_owned()))
    }
}

/// The program that does the work.
fn peer_name(command: &[String]) -> &str {
    let mut words = command.iter().flat_map(|word| word.split(' '));
    let tool = words.find(|word| ["mawk", "jq", "mlr", "xargs"].contains(word));
    tool.unwrap_or_else(|| command[0].rsplit('/').next().unwrap_or_default())
}

/// The name and path of each `tests/bench/FOLDER/*.KIND`.
fn scripts(folder: &str, kind: &str) -> Result<Vec<(String, String)>> {
    let mut scripts = Vec::new();
    for entry in fs::read_dir(project::root().join("tests/bench").join(folder))? {
        let entry = entry?;
        if let Some(name) = entry.file_name().to_string_lossy().strip_suffix(&format!(".{kind}")) {
            scripts.push((name.to_owned(), entry.path().display().to_string()));
        }
    }
    scripts.sort();
    Ok(scripts)
}

/// The standard input of every workload: 100,000 lines of a web server's log, as text, CSV and
/// JSON Lines.
fn access_logs() -> [String; 3] {
    let mut random = fastrand::Rng::with_seed(1);
    let mut below = |limit: usize| random.usize(..limit);
    let [mut log, mut csv, mut jsonl] = ["", "address,verb,page,code,size\n", ""].map(String::from);
    for second in 0..100_000 {
        let address = format!("10.{}.{}.{}", below(4), below(16), below(256));
        let (verb, code) = (["GET", "GET", "POST"][below(3)], [200, 200, 200, 404, 500][below(5)]);
        let page = format!("/api/v{}/items/{}", below(3), below(5000));
        let (minute, size) = (second / 60, below(9000));
        let _ =
            writeln!(log, "{address} t{minute} {verb} {page} {code} {size} Agent/1.0 (X11; Linux)");
        let _ = writeln!(csv, "{address},{verb},{page},{code},{size}");
        let _ = writeln!(
            jsonl,
            r#"{{"address":"{address}","verb":"{verb}","page":"{page}","code":{code},"size":{size}}}"#
        );
    }
    [log, csv, jsonl]
}
