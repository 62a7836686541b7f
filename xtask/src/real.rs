//! Runs real programs under bash and under `osh`, and compares what they do.
//!
//! Each folder of `tests/real` has a `run.sh`. It runs in a scratch copy of the folder, with the shell
//! under test in `$CANDIDATE` and first on `PATH` as `bash`, and prints what must be the same.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::project;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The trials to run [default: all]
    trials: Vec<Trial>,
    /// Try this binary, not a new release build
    #[arg(long)]
    binary: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Trial {
    /// Configure, build, check and install a package made with autoconf, automake and libtool
    Autotools,
    /// Run a suite on the latest bats from npm, with bats itself on the shell
    Bats,
    /// Complete command lines with bash-completion and git's completion
    Completion,
    /// Parse each shell script under /usr that bash parses
    Parse,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let binary = arguments.binary.clone().map_or_else(project::release_build, Ok)?;
    let scratch = tempfile::tempdir()?;
    let osh = scratch.path().join("osh");
    symlink(binary.canonicalize()?, &osh)?;
    let bash = PathBuf::from(project::output(Command::new("sh").args(["-c", "command -v bash"]))?);
    let mut failed = 0;
    for &trial in <Trial as clap::ValueEnum>::value_variants() {
        if !arguments.trials.is_empty() && !arguments.trials.contains(&trial) {
            continue;
        }
        let outcome = match trial {
            Trial::Autotools => compare("autotools", &bash, &osh, scratch.path()),
            Trial::Bats => {
                install_bats().and_then(|()| compare("bats", &bash, &osh, scratch.path()))
            }
            Trial::Completion => compare("completion", &bash, &osh, scratch.path()),
            Trial::Parse => parse_installed(&bash, &osh),
        };
        failed += usize::from(outcome.is_err());
        writeln!(io::stdout(), "{}", outcome.unwrap_or_else(|error| format!("FAILED {error:#}")))?;
    }
    ensure!(failed == 0, "{failed} of the trials failed");
    Ok(())
}

fn npm_prefix() -> PathBuf {
    project::target().join("real/npm")
}

/// Distributions lag by years, and bats leans on other corners of bash from release to release.
fn install_bats() -> Result<()> {
    let mut npm = Command::new("npm");
    npm.args(["install", "--silent", "--ignore-scripts", "bats@latest", "--prefix"]);
    project::run(npm.arg(npm_prefix()))
}

fn compare(name: &str, bash: &Path, osh: &Path, scratch: &Path) -> Result<String> {
    let kept = project::target().join("real");
    fs::create_dir_all(&kept)?;
    let (expected, actual) = (kept.join(format!("{name}.bash")), kept.join(format!("{name}.osh")));
    ensure!(
        drive(name, bash, scratch, &expected)?,
        "{name} under bash: see {}",
        expected.display()
    );
    drive(name, osh, scratch, &actual)?;
    let difference = Command::new("diff").args(["-a", "-u"]).args([&expected, &actual]).output()?;
    ensure!(
        difference.status.success(),
        "{name}:\n{}",
        String::from_utf8_lossy(&difference.stdout)
    );
    let lines = fs::read(&expected)?.iter().filter(|&&byte| byte == b'\n').count();
    Ok(format!("{name}: the same {lines} lines under both shells"))
}

/// Runs one trial, and says whether it succeeded. Both shells see the same paths.
fn drive(name: &str, shell: &Path, scratch: &Path, transcript: &Path) -> Result<bool> {
    let (work, bin) = (scratch.join("work"), scratch.join("work/.bin"));
    let source = project::root().join("tests/real").join(name);
    project::run(Command::new("cp").arg("-R").args([&source, &work]))?;
    fs::create_dir(&bin)?;
    symlink(shell, bin.join("bash"))?;
    let bats = npm_prefix().join("node_modules/bats/bin");
    let path = format!("{}:{}:{}", bin.display(), bats.display(), std::env::var("PATH")?);
    let output = File::create(transcript)?;
    let status = Command::new("sh")
        .arg("run.sh")
        .current_dir(&work)
        .env_clear()
        .envs([("PATH", path.as_str()), ("LC_ALL", "C"), ("TERM", "dumb")])
        .envs([("CANDIDATE", bin.join("bash")), ("HOME", work.clone())])
        .stdin(Stdio::null())
        .stderr(output.try_clone()?)
        .stdout(output)
        .status()
        .context("cannot run sh")?;
    fs::remove_dir_all(&work)?;
    Ok(status.success())
}

fn parse_installed(bash: &Path, osh: &Path) -> Result<String> {
    let found = Command::new("find").args(["/usr", "-type", "f", "-size", "-4096k"]).output()?;
    let found = String::from_utf8_lossy(&found.stdout);
    // Completions and libraries are loaded into shells that have extglob on.
    let parses = |shell: &Path, script: &str| {
        let mut command = Command::new(shell);
        command.args(["-O", "extglob", "-n", script]).stdin(Stdio::null());
        command.output().is_ok_and(|output| output.status.success())
    };
    let accepted: Vec<_> = found.lines().filter(|it| is_script(it) && parses(bash, it)).collect();
    let refused: Vec<_> = accepted.iter().copied().filter(|script| !parses(osh, script)).collect();
    ensure!(!accepted.is_empty(), "parse: there are no scripts under /usr");
    ensure!(refused.is_empty(), "parse: osh refuses\n{}", refused.join("\n"));
    Ok(format!("parse: osh accepts all {} scripts that bash accepts", accepted.len()))
}

fn is_script(path: &str) -> bool {
    if path.ends_with(".sh") || path.ends_with(".bash") || path.contains("/bash-completion/") {
        return true;
    }
    let mut start = Vec::new();
    let is_read = File::open(path).and_then(|file| file.take(64).read_to_end(&mut start)).is_ok();
    let start = String::from_utf8_lossy(&start);
    let interpreter = start.lines().next().and_then(|line| line.strip_prefix("#!")).unwrap_or("");
    is_read && interpreter.split(['/', ' ']).any(|word| matches!(word, "sh" | "bash" | "dash"))
}
